import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { writeCsv } from '../../solver/formats/csv';
import { parseReal } from '../../solver/formats/numbers';
import { findColumn, readTable, unbrokenValues } from '../../solver/formats/table';

const table = (text) => readTable(new TextEncoder().encode(text), 'a.csv');
const values = (text) => table(text).columns.map((column) => [...column.values]);

describe('tables', () => {
  it.each([
    'time,force\n0,-1.5\n0.5,1200\n',
    '"time","force"\r\n"0","-1,5"\r\n"0,5","1200"',
    'time;force\n0;-1,5\n0,5;1.200\n;\n',
    'sep=;\ntime;force;\n0;\u22121,5;\n0,5;1\u00a0200,0;\n',
    'time\tforce\n0\t-1.5\n\n0.5\t1,200.0\n',
    'time force\n0 -1,5\n0,5 1,2E3\n',
    'Rig 7, run 12\nRate,100\ntime,force\ns,kN\n0,-1.5\n# pause\n0.5,1.2D+03\n',
    '  Time (s)  Force (N)\n  0.0  -1.5\n  0.5  1200\n',
    '#FEDEM\tR8\n#DESCRIPTION\tforce\n0\t-1.5\n0.5    1200\n',
    '# time force\n0 -1.5\n.5 +1200.\n',
    '"time\n[s]",force\n0,-1.5\n0.5,1200\n',
  ])('reads %j', (text) => {
    expect(['time', 'force'].map((name) => [...findColumn(table(text), name).values])).toEqual([
      [0, 0.5],
      [-1.5, 1200],
    ]);
  });

  it('refuses a row of sums under a column of labels', () => {
    expect(() => table('event,force\nlift,3\ndrop,4\nTotal,7\n')).toThrow(/a.csv:4: "Total" looks like a row of sums/);
    expect(values('kind,force\ntotal,3\ntotal,4\n')[1]).toEqual([3, 4]);
  });

  it('keeps units, and the place of a text column', () => {
    const read = table('date;force\n;[kN]\n01.02.2024;1,5\n02.02.2024;2,5');
    expect(findColumn(read, 2)).toMatchObject({ name: 'force', unit: 'kN' });
    expect(() => findColumn(read, 'date')).toThrow(/holds text/);
    expect(() => findColumn(read, 'load')).toThrow(/no column "load".*"date", "force"/);
  });

  it('settles a lone comma by the header or the digits', () => {
    expect(values('a,b\n1,5\n2,5')).toEqual([
      [1, 2],
      [5, 5],
    ]);
    expect(values('stress\n1,5\n2,5')).toEqual([[1.5, 2.5]]);
    expect(values('1,05\n2,5')).toEqual([[1.05, 2.5]]);
    expect(values('0,0\n1,10')).toEqual([
      [0, 1],
      [0, 10],
    ]);
  });

  it('lets a column end early, but not have a gap', () => {
    const read = table('a,b,c\n1.0,1,1\n2.0,2,\n3.0,,3');
    expect([...unbrokenValues(read, read.columns[1])]).toEqual([1, 2]);
    expect(() => unbrokenValues(read, read.columns[2])).toThrow(/a.csv:3: Column "c" has an empty cell/);
  });

  it.each([
    ['1,5\n2,5', /a.csv:1: "1,5" may be two columns, or one number/],
    ['a\tb\n1\t1,234\n2\t2,345', /a.csv:2: The comma in "1,234" may mark decimals or thousands/],
    ['a;b\n1;1,5\n2;2.5', /a.csv:3: "2.5" in column "b" does not use the column's decimal mark/],
    ['a,b\n0.0,NaN\n1.0,2\n2.0,3', /a.csv:2: "NaN" in column "b" is not a finite number/],
    ['a,b\n0.0,1\n1.0,2\n2.0,3\n3.0', /a.csv:5: "3.0" has 1 cell/],
    ['a,b\nabout 0,7\n1.0,2\n2.0,3', /a.csv:2: "about 0" in column "a"/],
    ['stress\nNaN\n1.0\n2.0', /a.csv:2: "NaN" in column "stress"/],
    ['just words', /no rows of numbers/],
  ])('refuses %j', (text, message) => expect(() => table(text)).toThrow(message));
});

describe('CSV output', () => {
  it('keeps names as text, and leaves gaps for what is not finite', () => {
    const columns = [
      { name: '=A1', values: [1, NaN] },
      { name: 'a,"b"', values: [Infinity] },
    ];
    expect(writeCsv(columns)).toBe(`'=A1,"a,""b"""\n1,\n,\n`);
  });

  it('reads back exactly', () => {
    const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    fc.assert(
      fc.property(fc.array(finite, { minLength: 1 }), fc.constantFrom('@x', '-F; y', 'a,"b"', 'Ø'), (numbers, name) => {
        const read = table(
          writeCsv([
            { name: 'time', values: numbers.map((_, at) => at) },
            { name, values: numbers },
          ]),
        );
        expect([...findColumn(read, name).values]).toEqual(numbers);
      }),
      { seed: 1 },
    );
  });
});

it('parses numbers to the same bits as the language does', () => {
  fc.assert(
    fc.property(fc.double({ min: -1e30, max: 1e30, noNaN: true }), fc.integer({ min: 1, max: 21 }), (value, digits) => {
      expect(parseReal(value.toPrecision(digits))).toBe(Number(value.toPrecision(digits)) + 0);
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(
    ['', '.', '-', '1e', '1e+', '1.2.3', '0x10', '1e999', '1+2']
      .map((text) => parseReal(text))
      .filter((value) => !Number.isNaN(value)),
  ).toEqual([]);
});
