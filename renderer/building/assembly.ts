import { triadsOfPart } from '../../solver/model/bodies';
import type { Project } from '../../solver/model/project';

export interface Assembly {
  /** Its parts, beams, joints and triads. */
  ids: Set<string>;
  /** Something ties it to the ground. */
  isHeld: boolean;
}

/** All that hangs together with a triad through parts, beams and joints. */
export function assemblyOf(project: Project, triad: string): Assembly {
  const links = [
    ...project.parts.map((part) => ({ id: part.id, triads: triadsOfPart(part), isHeld: false })),
    ...project.beams.map(({ id, start, end }) => ({ id, triads: [start, end], isHeld: false })),
    ...project.joints.map((joint) => {
      const bases = 'track' in joint ? joint.track : joint.base ? [joint.base] : [];
      return { id: joint.id, triads: [joint.follower, ...bases], isHeld: bases.length === 0 };
    }),
  ];
  const linksAt = new Map<string, typeof links>();
  for (const link of links) for (const id of link.triads) linksAt.set(id, [...(linksAt.get(id) ?? []), link]);

  const ids = new Set([triad]);
  // A set's iterator also visits what is added on the way.
  for (const id of ids)
    for (const link of linksAt.get(id) ?? []) for (const next of [link.id, ...link.triads]) ids.add(next);
  const isSupported = project.triads.some(
    ({ id, grounded, dofs = {} }) =>
      ids.has(id) &&
      (grounded || Object.values(dofs).some((dof) => dof?.motion || (dof?.support ?? 'free') !== 'free')),
  );
  return { ids, isHeld: isSupported || links.some(({ id, isHeld }) => isHeld && ids.has(id)) };
}
