// Small meshes with known behaviour.

export const steel = { youngsModulus: 2.1e11, poissonsRatio: 0.3, shearModulus: 2.1e11 / 2.6, density: 7850 };

export function meshOf(points, elements, extra = {}) {
  return {
    source: 'part.bdf',
    nodeIds: Int32Array.from(points, (_, node) => 101 + node),
    coordinates: Float64Array.from(points.flat()),
    elements: elements.map((element, index) => ({ id: index + 1, ...element })),
    constraints: [],
    supports: [],
    interfaceDofs: [],
    nodeSets: new Map(),
    elementSets: new Map(),
    loadCases: [],
    notes: [],
    ...extra,
  };
}

const radius = 0.001;
export const wire = { area: Math.PI * radius ** 2, inertia: (Math.PI * radius ** 4) / 4 };

/** A slender round beam of length 1 along x. */
export function wireMesh(count, extra = {}) {
  const { area, inertia } = wire;
  const section = {
    area,
    inertiaY: inertia,
    inertiaZ: inertia,
    torsionConstant: 2 * inertia,
    shearAreaY: 0,
    shearAreaZ: 0,
    shearCentre: [0, 0],
  };
  return meshOf(
    Array.from({ length: count + 1 }, (_, node) => [node / count, 0, 0]),
    Array.from({ length: count }, (_, node) => ({ type: 'beam2', nodes: [node, node + 1], material: steel, section })),
    extra,
  );
}

/** The wire's bending frequency for a root βL of its frequency equation. */
export function wireFrequency(root) {
  return (root ** 2 * Math.sqrt((steel.youngsModulus * wire.inertia) / (steel.density * wire.area))) / (2 * Math.PI);
}

/** A 0.6 x 0.08 x 0.05 m block of HEX8, with a spider on each end, whose reference nodes are the last two. */
export function blockMesh([nx, ny, nz], scale = 1, material = steel) {
  const at = (i, j, k) => (i * (ny + 1) + j) * (nz + 1) + k;
  const points = [];
  const elements = [];
  for (let i = 0; i <= nx; i++)
    for (let j = 0; j <= ny; j++)
      for (let k = 0; k <= nz; k++) {
        points.push([(0.6 * i) / nx, (0.08 * j) / ny, (0.05 * k) / nz]);
        const face = (z) => [at(i, j, z), at(i + 1, j, z), at(i + 1, j + 1, z), at(i, j + 1, z)];
        if (i < nx && j < ny && k < nz) elements.push({ type: 'hex8', nodes: [...face(k), ...face(k + 1)], material });
      }
  const constraints = [0, nx].map((i, end) => ({
    type: 'rigid',
    id: 9000 + end,
    reference: points.push([0.6 * end, 0.04, 0.025]) - 1,
    dependents: Array.from({ length: (ny + 1) * (nz + 1) }, (_, node) => ({
      node: at(i, 0, 0) + node,
      dofs: [0, 1, 2],
    })),
  }));
  const mesh = meshOf(
    points.map((point) => point.map((x) => scale * x)),
    elements,
    { constraints },
  );
  return { mesh, ends: [points.length - 2, points.length - 1], at };
}

export function largestRelativeError(actual, expected) {
  if (actual.length !== expected.length) return Infinity;
  return Math.max(...expected.map((value, at) => Math.abs(actual[at] / value - 1)));
}

const aluminium = { youngsModulus: 7e10, poissonsRatio: 0.33, shearModulus: 7e10 / 2.66, density: 2700 };

/**
 * A 3 x 0.6 x 0.3 m box of QUAD4 with a spar down its middle and a rib every 0.3 m. A bay has `n` elements a side. The
 * end ribs are on rigid spiders, whose reference nodes are the last two. Its element sets are the bays.
 */
export function stiffenedBox(n, bays = 10) {
  const points = [];
  const indices = new Map();
  const at = (...place) => {
    if (!indices.has(place.join())) indices.set(place.join(), points.push(place.map((i) => (0.3 * i) / n)) - 1);
    return indices.get(place.join());
  };
  const elements = [];
  const elementSets = new Map(Array.from({ length: bays }, (_, bay) => [`bay${bay + 1}`, []]));
  const panel = (bay, thickness, across, node) => {
    for (let a = 0; a < n; a++) {
      for (let b = 0; b < across; b++) {
        const nodes = [node(a, b), node(a + 1, b), node(a + 1, b + 1), node(a, b + 1)];
        elementSets
          .get(`bay${bay + 1}`)
          .push(elements.push({ type: 'quad4', nodes, thickness, material: aluminium }) - 1);
      }
    }
  };
  for (let bay = 0; bay < bays; bay++) {
    const skin = 0.006 - 0.0002 * bay;
    for (const k of [0, n]) panel(bay, skin, 2 * n, (a, b) => at(bay * n + a, b, k));
    for (const j of [0, n, 2 * n]) panel(bay, 0.005, n, (a, b) => at(bay * n + a, j, b));
    for (const i of bay === 0 ? [0, n] : [(bay + 1) * n]) panel(bay, 0.004, 2 * n, (a, b) => at(i, b, a));
  }
  const rims = [0, bays * n].map((i) =>
    [0, n].flatMap((k) =>
      Array.from({ length: 2 * n + 1 }, (_, j) => ({ node: at(i, j, k), dofs: [0, 1, 2, 3, 4, 5] })),
    ),
  );
  const ends = [0, 0.3 * bays].map((x) => points.push([x, 0.3, 0.15]) - 1);
  const constraints = rims.map((dependents, end) => ({
    type: 'rigid',
    id: 9000 + end,
    reference: ends[end],
    dependents,
  }));
  return { mesh: meshOf(points, elements, { constraints, elementSets }), ends };
}
