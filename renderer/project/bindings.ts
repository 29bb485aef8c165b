import { produce } from 'immer';
import { withDerivedValues } from '../../solver/analysis/inputs/shape-mass';
import { applyParameters, parameterValues } from '../../solver/model/apply-parameters';
import type { Binding } from '../../solver/model/parameters';
import { indexObjects, type Project } from '../../solver/model/project';
import { valueAt } from '../../solver/model/references';
import { locateInDraft } from './objects';
import { setAt } from './paths';

/** None while the parameters have an error, which the check reports. */
export function knownParameters({ parameters }: Project): Map<string, number> {
  try {
    return parameterValues(parameters);
  } catch {
    return new Map();
  }
}

/** The project as a run will see it. A file edited elsewhere may hold other numbers in its bound fields and masses. */
export function withBoundValues(project: Project): Project {
  try {
    return withDerivedValues(project);
  } catch {
    return project;
  }
}

function boundValues(project: Project): (binding: Binding) => unknown {
  const objects = indexObjects(project);
  return ({ object, path }) => valueAt(object === undefined ? project : objects.get(object)?.object, path);
}

/**
 * Keeps numbers and their bindings in step after an edit. A number that was changed some other way, such as by moving a
 * part, loses its binding: the next run would otherwise put it back unseen. New parameter values reach their fields.
 */
export function settleBindings(before: Project, after: Project): Project {
  const parametersChanged = before.parameters !== after.parameters;
  if (after.bindings.length === 0 && !parametersChanged) return after;
  const [was, is] = [boundValues(before), boundValues(after)];
  const old = new Set(before.bindings);
  const bindings = after.bindings.filter(
    (each) => typeof is(each) === 'number' && (!old.has(each) || is(each) === was(each)),
  );
  const wanted = parametersChanged ? boundValues(applyParameters({ ...after, bindings })) : is;
  return produce(after, (draft) => {
    if (bindings.length < after.bindings.length) draft.bindings = bindings;
    for (const binding of bindings.filter((each) => wanted(each) !== is(each))) {
      setAt(
        binding.object === undefined ? draft : locateInDraft(draft, binding.object)?.object,
        binding.path,
        wanted(binding),
      );
    }
  });
}
