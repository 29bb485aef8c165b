import { strFromU8, unzipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { exportRun } from '../../main/services/export/export';
import { FatigueStudy, withDutyCycle } from '../../main/services/post/fatigue';
import { FinishedRun } from '../../main/services/post/finished-run';
import { sharedDamages } from '../../main/services/post/shared-damages';
import { writeReport } from '../../main/services/report/report';
import { RunReader } from '../../main/services/results/run-reader';
import { beginRun } from '../../main/services/results/run-writer';
import { simulate } from '../../main/services/simulation';
import { parseProject } from '../../solver/formats/project';
import { useScratch } from '../main/support';
import { OSCILLATOR, projectOf } from '../model/projects';
import { expectFigure } from '../verification/figures';

const scratch = useScratch();
const HOSTILE = '=<script>&"\'';
const EUROCODE = { id: 'check', snCurve: { kind: 'standard', name: 'EC3-80' } };

/** A bar of 200 mm² in SI, whose axial stress swings twice by ±60 MPa about 20 MPa while it points along y. */
function bar(changes = {}, amplitude = 12e3) {
  const mesh = { kind: 'bar', material: 'steel', length: 0.2, width: 0.01, height: 0.02, divisions: 2 };
  return parseProject({
    format: 'limber',
    version: 1,
    name: HOSTILE,
    units: { length: 'm', mass: 'kg' },
    analysis: { kind: 'quasiStatic', endTime: 2, timeStep: 0.125 },
    materials: [{ id: 'steel', youngsModulus: 2e11, poissonsRatio: 0, density: 7800 }],
    triads: [
      { id: 'root', position: [0, 0, 0], grounded: true },
      { id: 'tip', position: [0, 0.2, 0] },
    ],
    parts: [
      {
        id: 'bar',
        name: '../Bar',
        kind: 'fe',
        mesh,
        orientation: { z: [0, 0, 1], x: [0, 1, 0] },
        attachments: [{ triad: 'root' }, { triad: 'tip' }],
        reduction: { modes: 0 },
      },
    ],
    functions: [{ id: 'swing', kind: 'expression', expression: 'sin(2*pi*x)' }],
    loads: [
      {
        id: 'pull',
        kind: 'force',
        triad: 'tip',
        direction: [0, 1, 0],
        magnitude: { source: 'swing', scale: amplitude, offset: 4e3 },
      },
    ],
    gauges: [{ id: 'gauge', part: 'bar', position: [0.07, 0, 0.01], direction: [1, 0, 0], legs: 'rectangular' }],
    fatigueChecks: [EUROCODE],
    graphs: [
      {
        id: 'graph',
        name: HOSTILE,
        curves: [{ id: 'curve', name: HOSTILE, y: { object: 'gauge', quantity: 'stress.leg1' } }],
      },
    ],
    ...changes,
  });
}

async function run(project, name = 'run') {
  const folder = scratch.path(name);
  beginRun(folder, project, scratch.path());
  await simulate(folder, { project, folder: scratch.path() }, { status() {} });
  return folder;
}
const near = (value, digits = 4) => expect.closeTo(value, digits);
const damageOf = (range) => (2 * (range / 80) ** 3) / 2e6;

describe('a stored run', () => {
  it('gives the hand value of a constant-amplitude life, and sums a duty cycle', async () => {
    const [hard, mild] = [await run(bar(), 'hard'), await run(bar({}, 8e3), 'mild')];
    const study = new FatigueStudy({ folder: hard });
    const {
      hotSpots: [worst],
      gauges: [gauge],
    } = await study.assess();
    const close = { relative: 5e-5 };
    expectFigure('Bar under a sine load: stress range, Pa', 'Force over area', worst.largestRange, 120e6, close);
    expectFigure('The same: life on EC3-80, s', "Miner's rule", worst.life, 2 / damageOf(120), close);
    expectFigure('The same: damage at a strain gauge', "Miner's rule", gauge.damage, damageOf(120), close);
    expect(study.detail(worst).histories[0].damage / worst.damage).toBeCloseTo(1, 9);

    const events = [
      { folder: hard, repeats: 10 },
      { folder: mild, repeats: 500 },
    ];
    const { hotSpots, duration } = await new FatigueStudy({ folder: hard, duty: { events } }).assess();
    expect(duration).toBe(1020);
    expectFigure(
      'The same: damage of a duty cycle of two runs',
      "Miner's rule",
      hotSpots[0].damage,
      10 * damageOf(120) + 500 * damageOf(80),
      close,
    );

    const edited = (check) =>
      new FatigueStudy({ folder: hard, current: bar({ fatigueChecks: [{ ...EUROCODE, ...check }] }) }).assess();
    expect((await edited({ from: 1, stressConcentration: 2 })).hotSpots[0].damage / damageOf(240)).toBeCloseTo(0.5, 4);
    expect((await edited({ stressConcentration: 9 })).problems[0].message).toMatch(/under 10,000 cycles/);
    await expect(edited({ part: 'bar', set: 'weld' })).rejects.toThrow(/element set "weld"/);
  });

  it('feeds a gauge to a sensor, and recovers the same gauge afterwards', async () => {
    const { gauges, loads, parts } = bar();
    const zeroed = { ...gauges[0], id: 'zeroed', zeroAtStart: true };
    // The second load takes back as much force as the gauge sees, so the stress is halved.
    const feedback = { ...loads[0], id: 'feedback', magnitude: { source: 'sensor', scale: -0.5 * 2e-4 } };
    const sensors = [{ id: 'sensor', measures: { object: 'gauge', quantity: 'stress.leg1' } }];
    const folder = await run(
      bar({
        sensors,
        loads: [...loads, feedback],
        gauges: [...gauges, zeroed],
        parts: [{ ...parts[0], stiffnessScale: 2 }],
      }),
    );
    const stored = new FinishedRun({
      folder,
      current: bar({ gauges: [...gauges, zeroed, { ...zeroed, id: 'later' }] }),
    });
    const peak = (object, quantity) => stored.read({ object, quantity })[2];
    expect(
      ['stress.leg1', 'stress.leg2', 'stress.leg3', 'stress.vonMises'].map((name) => peak('gauge', name) / 1e6),
    ).toEqual([80, 40, 0, 80].map((value) => near(value / 1.5, 2)));
    expect([peak('zeroed', 'strain.xx') * 4e5, peak('later', 'strain.signedAbsMax') * 4e5]).toEqual([
      near(40, 2),
      near(40, 2),
    ]);
  });

  it('is reported and exported, with names kept as text', async () => {
    const source = { folder: await run(bar()) };
    for (const name of ['report.html', 'report.pdf']) await writeReport(source, scratch.path(name), []);
    const html = readFileSync(scratch.path('report.html'), 'utf8');
    expect(html).not.toContain('<script');
    for (const text of ['Mass properties', '>0.312<', 'Energy balance', '6.86 days', 'SHA-256'])
      expect(html).toContain(text);
    expect(readFileSync(scratch.path('report.pdf'), 'latin1')).toMatch(/^%PDF.*DejaVuSans.*%%EOF\s*$/s);

    const exported = (format) => exportRun(source, { format, path: scratch.path(format), every: 2 });
    const text = async (format, index = 0) => readFileSync((await exported(format))[index], 'utf8');
    expect(Number((await text('csv')).split('\n')[3].split(',')[1]) / 80e6).toBeCloseTo(1, 4);
    expect(await text('svg')).toContain('&#60;script');
    expect(readFileSync((await exported('png'))[0]).readUInt32BE(16)).toBe(1440);
    const sheet = strFromU8(unzipSync(readFileSync((await exported('xlsx'))[0]))['xl/worksheets/sheet1.xml']);
    expect(sheet).toMatch(/<c r="B1" t="inlineStr"><is><t>=&#60;script.*<c r="A18"><v>2<\/v>/);
    expect(Number((await text('matrices')).split('\n')[2]) / 2e8).toBeCloseTo(1, 6);

    expect(await text('vtu')).toContain('timestep="0.25" part="0" file="Bar-00001.vtu"');
    const [, encoded] = /Name="stress"[^>]*>([^<]*)/.exec(await text('vtu', 2));
    const tensor = new Float32Array(Uint8Array.from(Buffer.from(encoded, 'base64')).buffer, 4, 6);
    expect([...tensor].map((value) => value / 80e6)).toEqual([0, 1, 0, 0, 0, 0].map((value) => near(value)));
  });

  it('repeats the events of a duty cycle as its bindings say', async () => {
    const project = bar({
      parameters: [{ id: 'laps', name: 'laps', value: 30 }],
      dutyCycles: [{ id: 'duty', events: [{ run: 'run', repeats: 1 }] }],
      bindings: [{ object: 'duty', path: ['events', 0, 'repeats'], expression: 'laps' }],
    });
    const { hotSpots } = await new FatigueStudy(
      withDutyCycle({ folder: await run(project) }, project, 'duty'),
    ).assess();
    expect(hotSpots[0].damage / damageOf(120)).toBeCloseTo(30, 2);
    const { status, stderr } = scratch.limber('fatigue', scratch.path('run/model.limber'), '--duty-cycle', 'duty');
    expect([status, stderr]).toEqual([2, expect.stringContaining('needs a stored run')]);
  });

  it("says in a report that a scaled part's frequencies are its mesh's", async () => {
    const folder = await run(bar({ parts: [{ ...bar().parts[0], stiffnessScale: 4 }], fatigueChecks: [] }));
    await writeReport({ folder }, scratch.path('report.html'), []);
    expect(readFileSync(scratch.path('report.html'), 'utf8')).toContain('mass and stiffness scales');
  });

  it('refuses tools that a curve has gained since a frequency sweep', async () => {
    const loads = [{ id: 'shake', kind: 'force', triad: 'bob', direction: [1, 0, 0], magnitude: 1, excites: true }];
    const folder = await run(projectOf({ ...OSCILLATOR, loads, analysis: { kind: 'frequencySweep' } }));
    const current = projectOf(OSCILLATOR);
    current.graphs[0].curves[0].tools = [{ kind: 'derivative' }];
    const exported = exportRun({ folder, current }, { format: 'csv', path: scratch.path('curves.csv') });
    await expect(exported).rejects.toThrow(/has tools, but the run is a frequency sweep/);
  });

  it('lists the section forces of beam elements', async () => {
    const cards = ['GRID,1,,0.,0.,0.', 'GRID,2,,0.,0.1,0.', 'GRID,3,,0.,0.2,0.', 'MAT1,1,2.e11,,0.3,7800.'];
    const bars = ['PBARL,1,1,,BAR', ',0.02,0.02', 'CBAR,7,1,1,2,1.,0.,0.', 'CBAR,8,1,2,3,1.,0.,0.'];
    scratch.write('frame.bdf', ['BEGIN BULK', ...cards, ...bars, 'ENDDATA', ''].join('\n'));
    const { parts, loads } = bar();
    const frame = { ...parts[0], orientation: undefined, mesh: { kind: 'file', path: 'frame.bdf' }, stiffnessScale: 3 };
    const push = { ...loads[0], direction: [1, 0, 0], magnitude: 50 };
    const folder = await run(bar({ parts: [frame], loads: [push], gauges: [], graphs: [] }));
    const [path] = await exportRun({ folder }, { format: 'sections', path: scratch.path('sections.csv') });
    const [header, row] = readFileSync(path, 'utf8').split('\n');
    expect(header).toContain('element 7, node 1 Mz (N·m)');
    expect(row.split(',').slice(1, 13).map(Number)).toEqual(
      [0, 50, 0, 0, 0, 10, 0, 50, 0, 0, 0, 5].map((value) => near(value, 1)),
    );
  });

  it('warns of energy that too long a step damps away', async () => {
    const warnings = async (timeStep) => {
      const project = parseProject({
        format: 'limber',
        version: 1,
        units: { length: 'm', mass: 'kg' },
        analysis: { endTime: 1, timeStep },
        triads: [
          { id: 'wall', position: [0, 0, 0], grounded: true },
          { id: 'mass', position: [1, 0, 0], mass: 1, inertia: { xx: 1, yy: 1, zz: 1 }, velocity: [1, 0, 0] },
        ],
        springs: [{ id: 'spring', kind: 'axial', start: 'wall', end: 'mass', stiffness: 1e4 }],
      });
      return new RunReader(await run(project, String(timeStep))).summary().problems.map(({ message }) => message);
    };
    expect(await warnings(0.02)).toEqual([
      expect.stringMatching(/check-sum has fallen .* Shorten the time step from 0.02 s/),
    ]);
    expect(await warnings(0.001)).toEqual([]);
  });
});

it('finds the same damage on several threads as on one', async () => {
  const coordinates = [Float64Array.from({ length: 2e5 }, (_, k) => Math.sin(k / 500))];
  const terms = { coordinateCount: 1, products: new Int32Array(0) };
  const events = [{ termsOf: () => terms, coordinates, repeats: 2, rowsOf: (place) => [place + 1, 0, 0] }];
  const rules = { curve: { segments: [{ slope: 3, logA: 12, lastCycles: Infinity }] }, residue: 'closed' };
  const { damage } = await sharedDamages(events, 201, rules, 'signedAbsMax');
  expect([...damage].map((value, place) => value / damage[0] / (place + 1) ** 3)).toEqual(
    new Array(201).fill(near(1, 9)),
  );
});

describe('the command line', () => {
  const table = () =>
    scratch.write(
      'strain.csv',
      `Time [ms];Stress [MPa]\n${[-2, 1, -3, 5, -1, 3, -4, 4, -2].map((value, k) => `${500 * k};${20 * value},0`).join('\n')}`,
    );

  it('counts a measured table, with damage and life', () => {
    const { stdout } = scratch.limber(
      'fatigue',
      table(),
      '--column',
      'stress',
      '--residue',
      'closed',
      '--sn',
      'dnv-d-air',
      '--json',
    );
    const { cycles, damage, life } = JSON.parse(stdout);
    expect(cycles).toContainEqual({ range: 180, mean: 10, count: 1 });
    const byHand = (60 ** 3 + 80 ** 3 + 140 ** 3 + 180 ** 3) / 10 ** 12.164;
    expect([damage / byHand, life * byHand]).toEqual([near(1, 9), near(4, 9)]);
  });

  it('refuses a unit that is unknown or contradicted', () => {
    const { status, stderr } = scratch.limber('fatigue', scratch.write('bare.csv', 'a\n1\n2\n'), '--sn', 'EC3-71');
    expect([status, stderr]).toEqual([2, expect.stringContaining('names no unit')]);
    expect(scratch.limber('fatigue', table(), '--column', '2', '--sn', 'EC3-71', '--unit', 'Pa').stderr).toContain(
      'says MPa',
    );
  });

  it('writes the results of curve tools in curves.csv', () => {
    const curves = [{ id: 'area', name: 'Area', y: { quantity: 'time' }, tools: [{ kind: 'integral' }] }];
    scratch.limber(
      'run',
      scratch.write('bar.limber', JSON.stringify(bar({ graphs: [{ id: 'graph', curves }] }))),
      '--out',
      'out',
    );
    expect(scratch.curves('out').rows.at(-1)).toEqual([2, 2]);
  });

  it('keeps the zeros of curves and gauges across two restarts, as does an export', () => {
    const tools = [{ kind: 'expression', formula: '2 * y' }];
    const clock = { id: 'c', name: 'c', y: { quantity: 'time' }, fromZero: true, scale: 3, offset: 1 };
    const stress = (id, object, fromZero) => ({ id, name: id, y: { object, quantity: 'stress.leg1' }, fromZero });
    const graphs = (...more) => [{ id: 'graph', curves: [clock, { ...clock, id: 'd', name: 'd', tools }, ...more] }];
    const analysis = (endTime) => ({ kind: 'quasiStatic', startTime: 1, endTime, timeStep: 0.125 });
    const until = (endTime) =>
      scratch.write('m.limber', JSON.stringify(bar({ analysis: analysis(endTime), graphs: graphs() })));
    scratch.limber('run', until(1.25), '--out', 'first');
    scratch.limber('run', until(1.5), '--out', 'second', '--restart', 'first');
    scratch.limber('run', until(1.75), '--out', 'third', '--restart', 'second');
    expect(scratch.curves('third').rows.at(-1)).toEqual([near(1.75), near(3.25), near(6.5)]);

    const [gauge] = bar().gauges;
    const current = bar({
      gauges: [gauge, { ...gauge, id: 'zeroed', zeroAtStart: true }, { ...gauge, id: 'added' }],
      graphs: graphs(stress('e', 'gauge', true), stress('f', 'zeroed', false), stress('g', 'added', true)),
    });
    const model = scratch.write('m.limber', JSON.stringify(current));
    const { status, stderr } = scratch.limber(
      'export',
      'third',
      '--model',
      model,
      '--format',
      'csv',
      '--out',
      'export/curves.csv',
    );
    expect(status, stderr).toBe(0);
    const swing = near(-60e6, -5);
    expect(scratch.curves('export').rows.at(-1)).toEqual([near(1.75), near(3.25), near(6.5), swing, swing, swing]);
  });
});
