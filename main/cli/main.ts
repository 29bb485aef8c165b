import { InputError } from '../../solver/base/errors';
import { toFailure } from '../api/failure';
import { VERSION } from '../services/installation';
import type { Command } from './command';
import { printProblem } from './terminal';

/** A command is loaded only when it is called, so that each starts as quickly as it can. */
const COMMANDS: Record<string, [summary: string, load: () => Promise<{ command: Command }>]> = {
  run: ['Run a model and write its curves', () => import('./run')],
  check: ['List the problems and free DOFs of a model', () => import('./check')],
  import: ['Convert a Fedem model to a project', () => import('./import')],
  modes: ['Find the natural frequencies of a mesh', () => import('./modes')],
  reduce: ['Reduce a mesh and report on the result', () => import('./reduce')],
  compare: ['Compare the reduction methods on a mesh', () => import('./compare')],
  relieve: ['Load an unsupported mesh, with inertia relief', () => import('./relieve')],
  partition: ['Find the forces between the substructures of a mesh', () => import('./partition')],
  floating: ['Solve the floating analysis that a model keeps with a part', () => import('./floating')],
  balance: ['List all that acts on one body of a run', () => import('./balance')],
  verify: ['Compare a reduced part with its full nonlinear mesh', () => import('./verify')],
  linearise: ['Linearise a model to A, B, C, D and Bode data', () => import('./linearise')],
  fatigue: ['Count the cycles of a table, or find the hot spots of a run', () => import('./fatigue')],
  sweep: ['Run a study of many cases on all cores', () => import('./sweep')],
  slurm: ['Run a study on a cluster: submit, status, cancel, collect', () => import('./slurm')],
  report: ['Write the report of a run, as HTML or PDF', () => import('./report')],
  export: ['Export curves, plots, a ParaView series or reduced matrices', () => import('./export')],
  serve: ['Serve the app to a browser on this machine', () => import('./serve')],
};

function usage(): string {
  const lines = Object.entries(COMMANDS).map(([name, [summary]]) => `  ${name.padEnd(11)}${summary}`);
  return `Usage: limber COMMAND [options]\n\n${lines.join('\n')}\n\nlimber COMMAND --help lists a command's options.`;
}

async function main([name, ...args]: string[]): Promise<void> {
  if (name === 'help' && args.length > 0) return main([...args, '--help']);
  if (name === '--help' || name === '-h' || name === 'help') return console.log(usage());
  if (name === undefined) throw new InputError(`No command was given.\n\n${usage()}`);
  if (!Object.hasOwn(COMMANDS, name)) throw new InputError(`There is no command "${name}".\n\n${usage()}`);
  const { command } = await COMMANDS[name][1]();
  await command(name, args);
}

// A reader that leaves early, as `head` does, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

main(process.argv.slice(2)).catch((error: unknown) => {
  const { kind, problems } = toFailure(error);
  problems.forEach(printProblem);
  if (kind === 'internal')
    console.error(
      `This is a fault in Limber ${VERSION}.`,
      process.env.LIMBER_DEBUG ? error : 'LIMBER_DEBUG=1 shows where.',
    );
  process.exitCode = kind === 'input' ? 2 : 1;
});
