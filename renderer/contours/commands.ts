import { capitalised } from '../../solver/base/words';
import { SIDES } from '../../solver/post/contours';
import { MEASURES, MEASURE_NAMES } from '../../solver/post/tensors';
import { runCommand, type Command } from '../commands/registry';
import { useFatigue } from '../fatigue/fatigue-store';
import { useResults } from '../results/results-store';
import { useContours, type Shown } from './contour-store';

const SHOWN: Shown[] = ['none', 'stress', 'strain', 'damage', 'life'];

function hasStress(): boolean {
  const stored = useResults().current?.stored;
  return (
    stored?.layout !== undefined &&
    stored.layout.axis !== 'frequency' &&
    stored.project.parts.some(({ kind }) => kind === 'fe')
  );
}

export function contourCommands(): Command[] {
  const contours = useContours();
  /** Choosing how to show stress shows it. */
  const adjusting = (change: () => unknown) => (): void => {
    change();
    contours.show(contours.contour?.of ?? 'stress');
  };
  async function show(what: Shown): Promise<void> {
    contours.show(what);
    if ((what === 'damage' || what === 'life') && !useFatigue().result) await runCommand('fatigue.assess');
  }
  const list: Command[] = [
    ...SHOWN.map((what) => ({
      id: `contours.${what}`,
      title: what === 'none' ? 'No contours' : capitalised(what),
      section: 'shown',
      checked: () => contours.shown === what,
      run: () => show(what),
    })),
    {
      id: 'contours.envelope',
      title: 'Envelope over time',
      section: 'envelope',
      checked: () => contours.isEnvelope,
      run: adjusting(() => (contours.isEnvelope = !contours.isEnvelope)),
    },
    ...MEASURE_NAMES.map((measure) => ({
      id: `contours.${measure}`,
      title: measure.length === 2 ? `Component ${measure}` : MEASURES[measure].title,
      section: 'measure',
      checked: () => contours.measure === measure,
      run: adjusting(() => (contours.measure = measure)),
    })),
    ...SIDES.map((side) => ({
      id: `contours.${side}`,
      title: side === 'both' ? 'Worse side of shells' : `${capitalised(side)} of shells`,
      section: 'side',
      checked: () => contours.side === side,
      run: adjusting(() => (contours.side = side)),
    })),
  ];
  // The 3D view's own menu has them all.
  return list.map((command) => ({
    ...command,
    menu: command.section === 'shown' ? 'Results' : undefined,
    submenu: 'Contours',
    enabled: hasStress,
  }));
}
