import type { Problem } from '../base/errors';
import { analysisFaults, objectFaults, orientationFault } from './check-fields';
import { NOUNS, describeObject, suggestion } from './check-names';
import { capitalised } from '../base/words';
import { TIME, type Orientation, type Quantity } from './fields';
import { indexObjects, type Located, type Project } from './project';
import { quantityFault } from './quantities-list';
import { allObjects, asReference, walkProject, type Field, type Reference } from './references';

type Objects = Map<string, Located>;

/** Spelling is searched for the first few faults only: it costs a pass over all ids. */
const MOST_SUGGESTIONS = 20;

/** What is wrong with a project that its schema cannot tell. It reads no file. */
export function checkProject(project: Project): Problem[] {
  const objects = indexObjects(project);
  const problems: Problem[] = [];
  function report(owner: Located | undefined, fault: string | undefined): void {
    if (!fault) return;
    const subject = owner ? capitalised(describeObject(owner)) : 'Solver settings';
    problems.push({ severity: 'error', message: `${subject}: ${fault}`, ...(owner && { object: owner.object.id }) });
  }

  for (const owner of allObjects(project)) report(owner, idFault(owner, objects));
  walkProject(project, (field, owner) => {
    const reference = asReference(field);
    if (reference) report(owner, referenceFault(reference, objects, problems.length < MOST_SUGGESTIONS));
    else report(owner, compositeFault(field, project, objects));
  });
  for (const owner of allObjects(project)) for (const fault of objectFaults(owner, objects)) report(owner, fault);
  for (const fault of analysisFaults(project.analysis)) report(undefined, fault);
  for (const object of project.analysis.kind === 'frequencySweep' ? project.graphs : []) {
    if (object.curves.some(({ tools }) => tools?.length))
      report(
        { collection: 'graphs', object },
        'curve tools work on histories, and a frequency sweep has none. Remove them.',
      );
    for (const { name } of object.curves.filter(({ offset, fromZero }) => offset || fromZero)) {
      const message = `Curve '${name}': its offset and "Start at zero" are left out of a frequency sweep, which gives amplitudes.`;
      problems.push({ severity: 'warning', object: object.id, message });
    }
  }
  return problems;
}

function idFault({ object }: Located, objects: Objects): string | undefined {
  if (object.id === TIME) return `the id "${TIME}" stands for time. Choose another.`;
  const holder = objects.get(object.id);
  if (!holder || holder.object === object) return undefined;
  return `its id "${object.id}" is also that of ${describeObject(holder)}. Give each object its own.`;
}

function referenceFault({ id, title, refersTo }: Reference, objects: Objects, suggest: boolean): string | undefined {
  const isSource = refersTo.includes('sensors') && !refersTo.includes('triads');
  if (id === TIME && isSource) return undefined;
  const target = objects.get(id);
  if (target && refersTo.includes(target.collection)) return undefined;
  const expected = refersTo.map((collection) => NOUNS[collection]).join(' or ');
  if (target) return `${title} must be a ${expected}, but is ${describeObject(target)}.`;
  const candidates = suggest ? [...objects.values()].filter(({ collection }) => refersTo.includes(collection)) : [];
  const ids = candidates.map(({ object }) => object.id);
  return `${title} is "${id}", which is the id of no ${refersTo.length > 3 ? 'object' : expected}.${suggestion(id, ids)}`;
}

function compositeFault({ value, meta }: Field, project: Project, objects: Objects): string | undefined {
  if (meta.widget === 'orientation') return orientationFault(value as Orientation);
  if (meta.widget !== 'quantity') return undefined;
  const quantity = value as Quantity;
  const owner = quantity.object === undefined ? undefined : objects.get(quantity.object);
  // A missing object is reported as a reference.
  if (quantity.object !== undefined && !owner) return undefined;
  return quantityFault(project, quantity, owner);
}
