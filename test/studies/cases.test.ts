import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { studyCases } from '../../solver/analysis/study-cases';
import { memoryFiles } from '../../solver/formats/files';
import { checkProject } from '../../solver/model/check';
import { Envelope, envelopePoints } from '../../solver/post/envelope';
import { projectOf } from '../model/projects';
import { LOADED, grid, oscillatorStudy } from './models';

const parameters = [
  { id: 'k', name: 'k', value: 200 },
  { id: 'p', name: 'speed', value: 1 },
];

function expand(cases: object, files = {}) {
  const project = projectOf(oscillatorStudy(cases, {}, { ...LOADED, parameters }));
  return studyCases({ project, folder: '/m', files: memoryFiles(files) }, project.studies[0]);
}

const fromCsv = (text: string | Uint8Array) =>
  expand({ kind: 'file', path: 'dlc/cases.csv' }, { '/m/dlc/cases.csv': text });

describe('a grid', () => {
  test('has every combination, the last list fastest', () => {
    const { cases } = expand({ ...grid(1, 2), files: [{ function: 'wind', paths: ['a.csv', 'b.csv', 'c.csv'] }] });
    expect(cases.map(({ parameters, files }) => `${parameters.k}${files.wind[3]}`).join()).toBe('1a,1b,1c,2a,2b,2c');
    expect(cases.map(({ probability }) => probability)).toEqual(Array(6).fill(1 / 6));
  });

  test('is refused past the limit, or when nothing varies', () => {
    const values = Array.from({ length: 1000 }, (_, index) => index);
    const axes = ['k', 'p'].map((parameter) => ({ parameter, values }));
    const project = projectOf(oscillatorStudy({ kind: 'grid', parameters: axes }, {}, { ...LOADED, parameters }));
    expect(checkProject(project)).toMatchObject([
      { severity: 'error', message: expect.stringContaining('1000000 cases') },
    ]);
    expect(() => expand({ kind: 'grid' })).toThrow('Nothing varies');
  });

  test('warns of a parameter that nothing uses', () => {
    expect(expand(grid(1)).notes).toEqual([]);
    expect(expand({ kind: 'grid', parameters: [{ parameter: 'p', values: [1] }] }).notes[0].message).toMatch("'speed'");
  });
});

describe('a Latin hypercube', () => {
  const ranges = [
    { parameter: 'k', from: 10, to: 1000, logarithmic: true },
    { parameter: 'p', from: -1, to: 3 },
  ];
  const sample = (count: number, seed: number) =>
    expand({ kind: 'latinHypercube', count, seed, parameters: ranges }).cases.map((item) => item.parameters);

  test('has one case in each stratum of each range', () => {
    const property = fc.property(fc.integer({ min: 1, max: 60 }), fc.nat(), (count, seed) => {
      const points = sample(count, seed);
      for (const fractions of [
        points.map(({ k }) => Math.log10(k / 10) / 2),
        points.map(({ speed }) => (speed + 1) / 4),
      ])
        expect(fractions.map((share) => Math.floor(share * count)).sort((a, b) => a - b)).toEqual([
          ...Array(count).keys(),
        ]);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test('pairs the strata at random', () => {
    const products = sample(2000, 1).map(({ k, speed }) => ((Math.log10(k) - 2) * (speed - 1)) / 2);
    expect(Math.abs((3 * products.reduce((sum, value) => sum + value)) / 2000)).toBeLessThan(3 / Math.sqrt(2000));
  });

  test('keeps the cases of a seed from one version to the next', () => {
    expect(sample(2, 1)).toMatchInlineSnapshot(`
      [
        {
          "k": 31.094973541,
          "speed": 0.739232249558,
        },
        {
          "k": 515.156313393,
          "speed": 2.95996140502,
        },
      ]
    `);
    expect(sample(2, 2)).not.toEqual(sample(2, 1));
  });
});

describe('a CSV file of cases', () => {
  const expected = [
    { name: 'Idle, cold', probability: 0.25, parameters: { k: 1.5 }, files: { wind: '/m/dlc/w/a 1.csv' } },
    { name: 'Böe', probability: 0.75, parameters: { k: 2000 }, files: { wind: '/m/b.csv' } },
  ];
  const plain = 'case,probability,k,wind\n"Idle, cold",0.25,1.5,w/a 1.csv\nBöe,0.75,2e3,../b.csv\n';

  test.each([
    ['commas', plain],
    ['UTF-16', Buffer.from(`\ufeff${plain}`, 'utf16le')],
    ['Latin-1', Buffer.from(plain, 'latin1')],
    [
      'semicolons',
      'Case;Probability;K;Wind load;\r\nIdle, cold;0,25;1,5;w\\a 1.csv;\r\nBöe;0,75;2.000;..\\b.csv;\r\n;;;;\r\n',
    ],
    [
      'a title',
      'One case a row\ncase\tprobability\tk\twind\tcomment\nIdle, cold\t25%\t1.5\tw/a 1.csv\tx\nBöe\t75 %\t2000\t/m/b.csv\n',
    ],
  ])('reads the same with %s', (_, text) => expect(fromCsv(text).cases).toEqual(expected));

  test.each([
    ['case,sped\na,1\n', /cases.csv:1: .*"sped".*Did you mean "speed"/],
    ['k,K\n1,2\n', /Two columns/],
    ['k,speed\n1,2\n3,\n', /cases.csv:3: Column "speed" has an empty cell/],
    ['k,speed\n1,5,2\n', /cases.csv:2: .*more cells/],
    ['k\nten\n', /cases.csv:2: "ten" .* not a number/],
    ['k\tspeed\n1,500\t2\n', /decimals or thousands/],
    ['case,k\na,1\nb,2\nTotal,3\n', /cases.csv:4: "Total" looks like a row of sums/],
    ['k;case;speed\n1;a;1\n1;SUM:;\n', /cases.csv:3: "SUM:" looks like a row of sums/],
    ['k,probability\n1,40\n', /not from 0 to 1/],
    ['k,probability\n1,0.7\n2,0.7\n', /sum to 1.4/],
    ['k\n', /a row for each case/],
    ['', /a row for each case/],
  ])('refuses %j', (text, message) => expect(() => fromCsv(text)).toThrow(message));

  test('says what it skips, and when the probabilities fall short', () => {
    const { notes } = fromCsv('case,k,probability\n#1,5,0.5\nb,6,0.5\n');
    expect(notes.map(({ message }) => message).join(' ')).toMatch(/Skipped 1 .*#1.* sum to 0.5/);
  });
});

test('the check finds the faults of a study', () => {
  const range = { parameter: 'k', from: 0, to: 1, logarithmic: true };
  const cases = { kind: 'latinHypercube', count: 2, parameters: [range, range, { ...range, parameter: 'q', to: 0 }] };
  const messages = checkProject(projectOf(oscillatorStudy(cases))).map(({ message }) => message);
  expect(messages.join('\n')).toMatch(/id of no parameter[^]*"k" twice[^]*above zero[^]*above its start/);
});

test('an envelope of histories at different times loses no peak, and covers each at its points', () => {
  const history = fc.uniqueArray(fc.tuple(fc.nat(200), fc.integer({ min: -9, max: 9 })), {
    minLength: 2,
    selector: ([x]) => x,
  });
  const property = fc.property(fc.array(history, { minLength: 1, maxLength: 4 }), (histories) => {
    const series = histories
      .map((samples) => samples.toSorted((a, b) => a[0] - b[0]))
      .map((samples) => ({ x: Float64Array.from(samples, ([x]) => x), y: Float64Array.from(samples, ([, y]) => y) }));
    const spans = series.map(({ x }) => ({ first: x[0], last: x[x.length - 1], count: x.length }));
    const points = envelopePoints(spans, (index) => series[index].x);
    const envelope = new Envelope(points);
    for (const one of series) envelope.add(one);
    const all = series.flatMap(({ y }) => [...y]);
    expect(Math.max(...envelope.max.filter(Number.isFinite))).toBe(Math.max(...all));
    expect(Math.min(...envelope.min.filter(Number.isFinite))).toBe(Math.min(...all));
    for (const { x, y } of series)
      points.forEach((at, point) => {
        const k = x.findIndex((time) => time >= at);
        if (k < 1) return;
        const value = y[k - 1] + ((y[k] - y[k - 1]) * (at - x[k - 1])) / (x[k] - x[k - 1]);
        expect(envelope.max[point]).toBeGreaterThan(value - 1e-9);
        expect(envelope.min[point]).toBeLessThan(value + 1e-9);
      });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
