import { quoted } from '../numbers';
import type { Context } from './context';

/** The additional solver options that are converted, by their names in lower case. */
export type SolverOptions = Map<string, number[]>;

const CONVERTED = /^(savestart|sample_freq|windowsize|nrmodes|sweep_input|sweep_range)$/;
/** What to save or print, which equation solver to use, and when to stop iterating. */
const HARMLESS = new RegExp(
  `^(all\\w+|save\\w+|print\\w+|dump\\w+|curve(plot\\w+|file)|flushinc|monitor\\w+|debug|terminal|console\\w+|\\w*file(format)?|
  double[12]|rdb\\w+|pyplot|freq_output|nobeamforces|effmodalmass|part(deformation|vmstress)|recovery|\\w*ramsize|cachesize|
  (dense|skyline|gsf)solver|pardiso\\w*|nosolveropt|lancz1|factormass\\w*|tol\\w+|ctrltol|m(in|ax)(it|inc)|numit|nupdat|
  maxseqnoupdate|linesearch|cutback\\w+|stopondivergence|stressstiff(dyn|equ|\\w+skip)|centripforcecorr|delaybuffer|
  targetfrequencyrigid|num_damp_energy_skip|findallsingularities|nevred|neval|\\w+precision|extnodes)$`.replace(
    /\s/g,
    '',
  ),
  'i',
);
/** Files that are read, not written. */
const INPUT_FILES = /^(displacement|externalfunc|restart|fsi2?|rpc)file$/;

function splitOptions(text: string): [name: string, values: string[]][] {
  const options = text.split(/(?:^|\s)-(?=[A-Za-z])/).filter((option) => option.trim() !== '');
  return options.map((option) => {
    const [name, ...values] = option.trim().split(/[\s=]+/);
    return [name, values];
  });
}

/** A reduction may skip the matrices that a run does not need. */
function isIdle(name: string, hasGravity: boolean, hasInertia: boolean): boolean {
  return (name === 'nograv' && !hasGravity) || (name === 'nomass' && !hasInertia);
}

export function solverOptions(context: Context, hasGravity: boolean, hasInertia: boolean): SolverOptions {
  const { analysis } = context.model;
  const converted: SolverOptions = new Map();
  for (const field of ['SOLVER_ADD_OPTIONS', 'REDUCER_ADD_OPTIONS']) {
    for (const [spelling, values] of splitOptions(analysis.string(field))) {
      const name = spelling.toLowerCase();
      if (CONVERTED.test(name))
        converted.set(
          name,
          values.map((value) => analysis.parse(value, field)),
        );
      else if ((!HARMLESS.test(name) || INPUT_FILES.test(name)) && !isIdle(name, hasGravity, hasInertia)) {
        const message = `has the option ${quoted(`-${spelling}`)} in ${field}, which Limber does not support. Remove it.`;
        context.tell('error', analysis, message, field);
      }
    }
  }
  return converted;
}
