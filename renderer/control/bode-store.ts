import { defineStore } from 'pinia';
import { computed, reactive, shallowRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import type { Result } from '../../main/api/methods';
import { bodeCsv, DEFAULT_SWEEP } from '../../solver/analysis/linearise/bode';
import { plantJson, plantScript } from '../../solver/analysis/linearise/plant';
import { CancelledError } from '../../solver/base/errors';
import type { Project } from '../../solver/model/project';
import type { Command } from '../commands/registry';
import { chooseFile } from '../files/choose-file';
import { useProject } from '../project/project-store';
import { differences } from '../../solver/model/differences';
import { messageOf, notify } from '../workbench/notices';
import { useDiagram } from './diagram-store';

type Linearisation = Result<'linearise'>;

const EXPORTS: [title: string, file: string, write: (result: Linearisation) => string][] = [
  ['A, B, C, D for MATLAB or Octave', 'plant.m', ({ plant }) => plantScript(plant)],
  ['A, B, C, D as JSON', 'plant.json', ({ plant }) => plantJson(plant)],
  ['Gain and phase as CSV', 'bode.csv', ({ bode }) => bodeCsv(bode)],
];

/** The choices and the last result of the Bode panel. */
export const useBode = defineStore('bode', () => {
  const store = useProject();
  const diagram = useDiagram();
  const choices = reactive({ input: '', output: '', time: '' as number | '', ...DEFAULT_SWEEP });
  const last = shallowRef<{ result: Linearisation; project: Project }>();
  const failure = shallowRef<string>();
  const busy = shallowRef(false);

  const inputs = computed(() => diagram.nodes.filter(({ role }) => role === 'blocks' || role === 'functions'));
  const outputs = computed(() => diagram.nodes.filter(({ role }) => role === 'sensors'));
  const isStale = computed(() => last.value !== undefined && differences(last.value.project, store.project).length > 0);

  /** Falls back on the first signal that drives the mechanism, and the first sensor. */
  function mendChoices(): void {
    const driver = diagram.nodes.find(({ role }) => role === 'output')?.ports[0].source;
    if (!inputs.value.some(({ id }) => id === choices.input))
      choices.input = (inputs.value.find(({ id }) => id === driver) ?? inputs.value[0])?.id ?? '';
    if (!outputs.value.some(({ id }) => id === choices.output)) choices.output = outputs.value[0]?.id ?? '';
  }

  function reset(): void {
    last.value = failure.value = undefined;
    Object.assign(choices, { input: '', output: '', time: '' });
    mendChoices();
  }

  async function compute(): Promise<void> {
    const { document, project } = store;
    const { input, output, time, ...sweep } = choices;
    busy.value = true;
    last.value = failure.value = undefined;
    try {
      const result = await useApi().call('linearise', {
        document,
        project,
        request: { inputs: [input], outputs: [output], time: time === '' ? undefined : time },
        sweep,
      });
      if (document === store.document) last.value = { result, project };
    } catch (error) {
      if (!(error instanceof CancelledError)) failure.value = messageOf(error);
    }
    busy.value = false;
  }

  function exportCommands(): Command[] {
    return EXPORTS.map(([title, file, write]) => {
      const run = async (): Promise<void> => {
        const filters = [{ name: title, extensions: file.split('.').slice(1) }];
        const path = await chooseFile({ mode: 'save', title: 'Export', filters, defaultPath: file });
        if (!path || !last.value) return;
        await useApi().call('writeFile', { path, bytes: new TextEncoder().encode(write(last.value.result)) });
        notify(`Wrote ${path}.`);
      };
      return { id: file, title, run };
    });
  }

  watch(() => store.generation, reset, { immediate: true });
  watch(() => diagram.nodes, mendChoices);

  const cancel = (): Promise<void> => useApi().call('cancelLinearisation', {});
  return { choices, inputs, outputs, last, isStale, failure, busy, compute, cancel, exportCommands };
});
