import { InputError } from '../../base/errors';
import { add, load } from '../../linalg/vector3';
import { DOF_NAMES, dofLabel, isRotation } from '../../model/dofs';
import { jointDof, type Joint } from '../../model/joints';
import { CamMeasure, SLIP } from '../forces/cam-measure';
import { Connector } from '../forces/connector';
import { shiftMoment } from '../links/chain';
import { isConstrained, ownerOf, type Builder } from './builder';
import { addLoadOutputs } from './joint-loads';
import { trackOf } from './joint-seats';
import { addDofLaws, type DofSetup } from './laws';

/** A cam whose follower is held by springs alone, and so adds no coordinates. */
export function addSpringCam(builder: Builder, joint: Extract<Joint, { kind: 'cam' }>): void {
  const { system } = builder;
  const owner = ownerOf('joint', joint);
  const held = DOF_NAMES.find((name) => isConstrained(jointDof(joint, name)));
  if (held) {
    const message = `${dofLabel(held)} of ${owner.name} is held or driven, but a spring-based cam has only springs. Give it a stiff spring, or remove "contact".`;
    throw new InputError(message, { object: owner.id });
  }
  const follower = builder.triad(joint.follower);
  const variables = [...DOF_NAMES, 'tz' as const].map((name) => builder.variable(isRotation(name)));
  const measure = new CamMeasure(
    variables,
    trackOf(builder, joint, owner),
    follower,
    joint.contact ?? {},
    system.store,
  );
  measure.update(system.step);
  const connector = new Connector(measure);

  const dofs = DOF_NAMES.map((name, index): DofSetup => {
    const variable = variables[index];
    return {
      name,
      settings: jointDof(joint, name),
      variable,
      modelled: variable.position,
      slip: name === 'tz' ? variables[SLIP] : variable,
    };
  });
  addDofLaws(builder, owner, connector, dofs);
  addLoadOutputs(builder, owner, (force, moment) => {
    add(force.fill(0), load(moment, connector.forces, 0), -1);
    for (let k = 0; k < 3; k++) moment[k] = -connector.forces[3 + k];
    shiftMoment(moment, force, follower.position, measure.frame.position);
    return measure.frame.rotation;
  });
  system.forces.push(connector);
  system.stencils.push(...measure.stencils);
}
