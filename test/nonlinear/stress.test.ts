import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { exportRun } from '../../main/services/export/export';
import { FatigueStudy } from '../../main/services/post/fatigue';
import { FinishedRun } from '../../main/services/post/finished-run';
import { writeReport } from '../../main/services/report/report';
import { beginRun } from '../../main/services/results/run-writer';
import { simulate } from '../../main/services/simulation';
import { verifyModel } from '../../main/services/verification';
import { freeBodyReader } from '../../solver/analysis/floating/free-body';
import { attachedStructure } from '../../solver/fe/nonlinear/structure';
import { meshSurface } from '../../solver/fe/surface';
import { parseProject } from '../../solver/formats/project';
import { contourOf, envelopeOf, stressAt } from '../../solver/post/contours';
import { gaugeMaps } from '../../solver/post/gauges';
import { recoveryOf } from '../../solver/post/recovery';
import { meshRecovery } from '../../solver/post/recovery-mesh';
import { stressField } from '../../solver/post/stress-field';
import { applyRows, termValues } from '../../solver/reduction/recovery';
import { distance, grid, largest, loadCase, material } from '../fe/fixtures';
import { useScratch } from '../main/support';
import { beam, FULL, member, prepare, reducedTo, relativeError, run, strip } from './support';

const [E, THICKNESS, WIDTH] = [2e11, 0.02, 0.05];
const STEEL = material(E, 0, 7800);
const EI = (E * WIDTH * THICKNESS ** 3) / 12;
const steelStrip = (type, cells) => strip(type, cells, [1, THICKNESS, WIDTH], STEEL);
const loaded = (mesh, part, dofs, loadSteps = 5) =>
  member(mesh, 1, part, { tip: { dofs }, analysis: { kind: 'static', loadSteps } });

/** Runs a project, and gives what post-processing has of its part. */
function recovered(project, given) {
  const prepared = prepare(project, given);
  const { rows, columns } = run(project, given, prepared);
  const reduced = prepared.reduced.get('part');
  const { mesh, interfaceNodes } = reduced ?? prepared.inputs.superelements.get('part');
  const options = { interfaceNodes, formulation: project.parts[0].nonlinear?.formulation };
  const places = project.triads.map(({ position }) => position);
  const recovery = reduced ? recoveryOf(mesh, reduced) : meshRecovery(mesh, attachedStructure(mesh, options, places));
  const part = { mesh, interfaceNodes, surface: meshSurface(given), recovery, stiffnessScale: 1 };
  const instants = rows.map((row) => row.subarray(columns.find('part', 'coordinate.0')));
  const read = ({ terms, rows }) => applyRows(rows, termValues(terms, instants.at(-1)), new Float64Array(6));
  return { part, instants, read, field: stressField(part) };
}

describe('the stress of a full nonlinear part', () => {
  const edgewise = (cells) =>
    grid('quad4', cells, (u, v) => [u, THICKNESS * (v - 0.5), 0], {
      material: STEEL,
      thickness: WIDTH,
      bendingRatio: 0,
    });
  const planar = Object.fromEntries(['tz', 'rx', 'ry'].map((dof) => [dof, { support: 'fixed' }]));

  // A solid strained by 2% reads its Green-Lagrange strain, which is 1% from the engineering one.
  it.each([
    ['quad4', steelStrip('quad4', [12, 1]), 0.001],
    ['tri6', steelStrip('tri6', [16, 1]), 0.01],
    ['hex8', steelStrip('hex8', [24, 1, 1]), 0.02],
    ['hex20', steelStrip('hex20', [24, 1, 1]), 0.02],
    ['membranes', edgewise([24, 1]), 0.02],
  ])('of %s is that of pure bending all along a strip that turns by two radians', (type, mesh, tolerance) => {
    const { field, instants } = recovered(loaded(mesh, FULL, { rz: { load: 2 * EI }, ...planar }), mesh);
    const stresses = stressAt(field, instants.at(-1));
    const surface = meshSurface(mesh);
    const errors = Array.from(field.vertices, (vertex, point) => {
      const [x, y] = surface.coordinates.subarray(3 * vertex);
      const height = /quad4|tri6/.test(type) ? (field.directions[3 * point + 1] * THICKNESS) / 2 : y;
      return x > 0.1 && x < 0.9 ? (stresses[6 * point] + E * 2 * height) / (E * THICKNESS) : 0;
    });
    expect(largest(errors)).toBeLessThan(tolerance);
  });

  it('is read alike by a gauge, a patch, a contour and an envelope', () => {
    const mesh = steelStrip('quad4', [20, 1]);
    const { part, field, instants, read } = recovered(loaded(mesh, FULL, { rz: { load: 5 * EI } }, 8), mesh);
    const gauge = { id: 'gauge', position: [0.72, 0, 0], direction: [1, 0, 0] };
    const nodes = mesh.elements[14].nodes.map((node) => mesh.nodeIds[node]);
    const patch = { nodes, height: THICKNESS / 2, youngsModulus: E, poissonsRatio: 0 };
    const strains = gaugeMaps([gauge, { ...gauge, side: 'bottom' }, { ...gauge, patch }], part).map(read);
    expect(strains.map(([xx]) => xx / strains[0][0])).toEqual([1, -1, 1].map((one) => expect.closeTo(one, 4)));
    expect(Math.abs(strains[0][0])).toBeCloseTo((5 * THICKNESS) / 2, 6);

    const contour = { of: 'strain', measure: 'xx', side: 'top' };
    const history = Array.from({ length: 6 * part.mesh.nodeIds.length }, (_, k) =>
      Float64Array.from(instants, (at) => at[k]),
    );
    const last = contourOf(field, stressAt(field, instants.at(-1)), contour).values;
    expect(
      distance(
        last,
        last.map(() => strains[0][0]),
      ),
    ).toBeLessThan(1e-5);
    expect(distance(envelopeOf(field, history, contour).values, last)).toBeLessThan(1e-12);
  });

  it('gives the section forces of a beam in its turned axes', () => {
    const mesh = beam(20, 1, { area: 1e-3, inertia: EI / E }, STEEL);
    const { part, read } = recovered(loaded(mesh, FULL, { ty: { load: 10 * EI } }), mesh);
    const forces = (element) => {
      const { terms, stress } = part.recovery.around([element]);
      return read({ terms, rows: stress(element).matrix }).map((value) => Math.abs(value) / (10 * EI));
    };
    // The elastica's tip has shortened by 0.555 of the length, and turned by 1.4303.
    expect(forces(mesh.elements[0])[5]).toBeCloseTo(0.445, 2);
    expect([...forces(mesh.elements[19]).subarray(0, 2)]).toEqual(
      [Math.sin(1.4303), Math.cos(1.4303)].map((value) => expect.closeTo(value, 2)),
    );
  });

  it.each([
    ['quad4', [20, 2]],
    ['hex8', [30, 1, 1]],
  ])('of %s is also that of the reduced part, on the elastica at PL²/EI = 5', (type, cells) => {
    const mesh = steelStrip(type, cells);
    const [full, reduced] = [FULL, reducedTo(10, 4)].map((part) => {
      const { field, instants } = recovered(loaded(mesh, part, { ty: { load: 5 * EI } }), mesh);
      return stressAt(field, instants.at(-1));
    });
    expect(relativeError(reduced, full)).toBeLessThan(0.03);
  });
});

it.each([
  ['quad4', steelStrip('quad4', [6, 1])],
  ['hex8', steelStrip('hex8', [6, 1, 1])],
])('a full nonlinear part of %s is in balance as a free body', (_, given) => {
  const nodal = [{ node: 5, force: [0, 900, 300] }];
  const mesh = { ...given, loadCases: [loadCase({ nodal })] };
  const part = { ...FULL, massScale: 2, damping: { massFactor: 20 }, loadCases: [{ id: 1, scale: 1 }] };
  const project = member(mesh, 1, part, {
    root: {},
    tip: { dofs: { tz: { load: 500 }, rx: { load: 5 } } },
    joints: [{ kind: 'revolute', id: 'pin', follower: 'root' }],
    gravity: [0, -30, 0],
    analysis: { endTime: 0.02, timeStep: 0.002 },
  });
  const { rows, columns } = run(project, mesh);
  const { actions, leftOver } = freeBodyReader(project, columns, 'part')(rows.at(-1));
  const forceOf = (label) => actions.find((action) => action.label === label).force;
  expect(forceOf('Weight')[1]).toBeCloseTo(-30 * 2 * 7800 * WIDTH * THICKNESS, 6);
  expect(Math.hypot(...forceOf('Load cases'))).toBeCloseTo(Math.hypot(900, 300), 6);
  expect(Math.hypot(...forceOf('Mass-proportional damping'))).toBeGreaterThan(10);
  expect(leftOver.share).toBeLessThan(1e-4);
});

describe('a stored run of a strip that a moment turns by a radian either way', () => {
  const scratch = useScratch();
  const [thickness, width] = [0.001, 0.05];
  const range = E * thickness;
  const swung = (deformation) =>
    parseProject({
      format: 'limber',
      version: 1,
      units: { length: 'm', mass: 'kg' },
      gravity: [0, 0, 0],
      analysis: { kind: 'quasiStatic', endTime: 1, timeStep: 0.0625 },
      materials: [{ id: 'steel', youngsModulus: E, poissonsRatio: 0, density: 7800 }],
      triads: [
        { id: 'root', position: [0, 0, 0], grounded: true },
        {
          id: 'tip',
          position: [1, 0, 0],
          dofs: { ry: { load: { source: 'swing', scale: (E * width * thickness ** 3) / 12 } } },
        },
      ],
      parts: [
        {
          id: 'strip',
          kind: 'fe',
          deformation,
          mesh: { kind: 'plate', material: 'steel', length: 1, width, thickness, divisions: 10 },
          attachments: [{ triad: 'root' }, { triad: 'tip' }],
        },
      ],
      functions: [{ id: 'swing', kind: 'expression', expression: 'sin(2*pi*x)' }],
      gauges: [{ id: 'gauge', part: 'strip', position: [0.85, 0, 0], direction: [1, 0, 0] }],
      sensors: [{ id: 'sensor', measures: { object: 'gauge', quantity: 'stress.leg1' } }],
      fatigueChecks: [{ id: 'check', snCurve: { kind: 'standard', name: 'EC3-80' }, residue: 'closed' }],
    });

  it.each(['fullNonlinear', 'nonlinearReduced'])('has gauges, damage and exports when %s', async (deformation) => {
    const [project, folder] = [swung(deformation), scratch.path(deformation)];
    beginRun(folder, project, scratch.path());
    await simulate(folder, { project, folder: scratch.path() }, { status() {} });
    const later = { ...project.gauges[0], id: 'later', side: 'bottom' };
    const source = { folder, current: { ...project, gauges: [...project.gauges, later] } };
    const peak = (object, quantity) => new FinishedRun(source).read({ object, quantity })[4] / (range / 2);
    expect([peak('gauge', 'stress.leg1'), peak('sensor', 'value'), -peak('later', 'stress.leg1')]).toEqual(
      [1, 1, 1].map((one) => expect.closeTo(one, 2)),
    );

    const study = new FatigueStudy(source);
    const { maps, hotSpots, gauges } = await study.assess();
    const onSurface = maps[0].damage.filter((damage) => !Number.isNaN(damage));
    expect(onSurface.length).toBeGreaterThan(20);
    const damages = [...onSurface, gauges[1].damage, study.detail(hotSpots[0]).histories[0].damage];
    expect(largest(damages.map((damage) => damage / ((range / 80e6) ** 3 / 2e6) - 1))).toBeLessThan(0.03);

    await writeReport(source, scratch.path('report.html'), []);
    expect(readFileSync(scratch.path('report.html'), 'utf8')).toContain('The highest von Mises stress');
    const files = await exportRun(source, { format: 'vtu', path: scratch.path(`${deformation}-vtu`), every: 4 });
    const bytes = Buffer.from(/Name="points"[^>]*>([^<]*)/.exec(readFileSync(files[2], 'utf8'))[1], 'base64');
    const points = new Float64Array(Uint8Array.from(bytes.subarray(4)).buffer);
    expect(largest(points.filter((_, at) => at % 3 === 2))).toBeCloseTo(1 - Math.cos(1), 2);
  });

  it('is verified, though a sensor reads its gauge', async () => {
    const model = { project: swung('nonlinearReduced'), folder: scratch.path() };
    const { displacementError } = await verifyModel({ model, until: 0.25 }, { progress() {}, problem() {} });
    expect(displacementError).toBeLessThan(0.01);
  });
});
