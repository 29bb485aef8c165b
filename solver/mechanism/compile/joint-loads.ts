import { store, transformBack, vec3, type Vec3 } from '../../linalg/vector3';
import type { Builder, Owner } from './builder';

/** Reports a joint's load, which `find` gives in global axes, in the joint's axes. Returns the function that does it. */
export function addLoadOutputs(
  builder: Builder,
  owner: Owner,
  find: (force: Vec3, moment: Vec3) => Float64Array,
): () => Float64Array {
  const outputs = builder.system.outputsOf(owner.id);
  const [force, moment, local] = [vec3(), vec3(), new Float64Array(6)];
  const refresh = (): Float64Array => {
    const axes = find(force, moment);
    store(local, 0, transformBack(force, axes, force));
    store(local, 3, transformBack(moment, axes, moment));
    return local;
  };
  outputs.refreshers.push(refresh);
  outputs.vector('force', local);
  outputs.vector('moment', local, 3);
  return refresh;
}
