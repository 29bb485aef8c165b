import { describe, expect, test, vi } from 'vitest';
import { computed } from 'vue';
import { advanced, defaultSpeed, speedChoices } from '../../../renderer/playback/pace';
import { differences } from '../../../solver/model/differences';
import { Histories } from '../../../renderer/results/histories';
import { projectSchema } from '../../../solver/model/project';

function project(changes = {}) {
  const triads = [{ id: 'a', name: 'Tip', position: [0, 0, 0] }];
  return projectSchema.parse({ format: 'limber', version: 1, units: { length: 'm', mass: 'kg' }, triads, ...changes });
}

describe('what makes a run out of date', () => {
  test('not names, groups or graphs', () => {
    const triads = [{ id: 'a', name: 'End', group: 'Arm', position: [0, 0, 0], mass: undefined }];
    expect(differences(project(), project({ name: 'New', triads, graphs: [{ id: 'g', curves: [] }] }))).toEqual([]);
  });

  test('settings, fields and objects, each by name', () => {
    const triads = [
      { id: 'a', name: 'Tip', position: [0, 1, 0], mass: 2 },
      { id: 'b', position: [0, 0, 0] },
    ];
    expect(differences(project(), project({ analysis: { endTime: 3 }, triads }))).toEqual([
      'Analysis.endTime 1 → 3',
      "Triad 'Tip': position [0,0,0] → [0,1,0]",
      "Triad 'Tip': mass none → 2",
      "Triad 'b': added",
    ]);
    expect(differences(project(), project({ triads: [] }))).toEqual(["Triad 'Tip': removed"]);
  });

  test("a parameter's name, which expressions use", () => {
    const [before, after] = ['k', 'c'].map((name) => ({ ...project(), parameters: [{ id: 'p', name, value: 1 }] }));
    expect(differences(before, after)).toHaveLength(1);
  });
});

describe('histories', () => {
  function reader() {
    return vi.fn(async (quantities, from, to) => {
      if (quantities.some(({ quantity }) => quantity === 'bad')) throw new Error('No such quantity');
      const column = ({ quantity }) => Float64Array.from({ length: to - from }, (_, row) => quantity * (from + row));
      return { values: quantities.map(column) };
    });
  }

  test('are read together, and only their new rows as the run grows', async () => {
    const read = reader();
    const histories = new Histories(read);
    const values = computed(() => ['1', '10'].map((quantity) => [...histories.get({ quantity }).values]));
    expect(values.value).toEqual([[], []]);
    for (const rows of [2, 3, 5]) {
      histories.growTo(rows);
      await vi.waitFor(() => expect(values.value[1]).toHaveLength(rows), { interval: 1 });
    }
    expect(values.value).toEqual([
      [0, 1, 2, 3, 4],
      [0, 10, 20, 30, 40],
    ]);
    expect(read.mock.calls.map(([, from, to]) => `${from}-${to}`)).toEqual(['0-2', '2-3', '3-5']);
  });

  test('one that the run lacks fails alone', async () => {
    const histories = new Histories(reader());
    histories.growTo(2);
    const both = computed(() => ['bad', '2'].map((quantity) => histories.get({ quantity })));
    await vi.waitFor(() => expect([...both.value[1].values]).toEqual([0, 2]), { interval: 1 });
    expect(both.value[0].failure).toBe('No such quantity');
  });
});

describe('pace', () => {
  test('any run plays in a few seconds, in real time where it can', () => {
    expect([0.002, 1, 5, 600].map(defaultSpeed)).toEqual([0.0005, 0.2, 1, 100]);
    expect(speedChoices(1)).toContain(1);
  });

  test('a loop reaches the end before it starts again', () => {
    expect([advanced(0.9, 0.3, [0, 1], true), advanced(1, 0.3, [0, 1], true)]).toEqual([1, 0]);
  });
});
