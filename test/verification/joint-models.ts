export const inertia = { xx: 0.1, yy: 0.1, zz: 0.1 };
export const at = (id, position, more = {}) => ({ id, position, ...more });
export const link = (id, triads, centreOfMass, mass = 1) => ({
  id,
  kind: 'generic',
  triads,
  mass,
  centreOfMass,
  inertia,
});
export const joint = (id, kind, base, follower, more = {}) => ({ id, kind, base, follower, ...more });
