import { InputError } from '../../../solver/base/errors';
import { isLine } from '../../../solver/fe/elements';
import type { CsvColumn } from '../../../solver/formats/csv';
import { displayName } from '../../../solver/model/project';
import { withUnit } from '../../../solver/model/quantity-labels';
import { unitLabel } from '../../../solver/model/units';
import { rowHistories } from '../../../solver/post/histories';
import { termCount } from '../../../solver/reduction/recovery';
import type { FinishedRun } from '../post/finished-run';
import { recoverPart } from '../post/recovered-part';
import { nameWithId } from '../report/fatigue-tables';

const NAMES = ['N', 'Vy', 'Vz', 'Mx', 'My', 'Mz'];
const MOST_VALUES = 20_000_000;

/** At both ends of every beam, and of every beam or rod element of an FE part, in its own axes. */
export function sectionForceColumns(run: FinishedRun): CsvColumn[] {
  const { project } = run;
  const heading = (place: string, k: number): string =>
    withUnit(`${place} ${NAMES[k]}`, unitLabel(k < 3 ? 'force' : 'moment', project.units));
  const parts = run.parts
    .filter(({ recipe }) => run.surface(recipe.id).geometry.lines.length > 0)
    .map((part) => ({ id: part.recipe.id, ...recoverPart(part, run.progress) }));
  const count = parts.reduce((sum, { mesh }) => sum + mesh.elements.filter(isLine).length, project.beams.length);
  if (count === 0) throw new InputError('The run has no beams, and no FE part with beam elements.');
  if (12 * count * run.times.length > MOST_VALUES)
    throw new InputError('The section forces would be over 20 million numbers. Store fewer steps.');
  if (run.layout.axis === 'frequency') throw new InputError('In a frequency sweep, plot section forces as curves.');

  const ofBeams = project.beams.flatMap((beam) =>
    ['start', 'end'].flatMap((end) =>
      NAMES.map((_, k) => ({
        name: heading(`${displayName(beam)}: ${end}`, k),
        values: run.read({ object: beam.id, quantity: `${end}${k < 3 ? 'Force' : 'Moment'}.${'xyz'[k % 3]}` }),
      })),
    ),
  );
  const ofElements = parts.flatMap(({ id, mesh, recovery, stiffnessScale }) => {
    const coordinates = run.coordinates(id);
    return mesh.elements.filter(isLine).flatMap((element) => {
      const own = recovery.around([element]);
      const [stress, size] = [own.stress(element), termCount(own.terms)];
      return element.nodes.flatMap((node, end) => {
        const rows = stress?.matrix.subarray(end * stress.rowsPerNode * size).subarray(0, 6 * size) ?? [];
        const place = `${nameWithId(project, id)}: element ${element.id}, node ${mesh.nodeIds[node]}`;
        return rowHistories(own.terms, coordinates, rows).map((values, k) => ({
          name: heading(place, k),
          values: values.map((value) => stiffnessScale * value),
        }));
      });
    });
  });
  return [...ofBeams, ...ofElements];
}
