<script setup lang="ts">
import { produce } from 'immer';
import { computed, onBeforeUnmount, onMounted, ref, shallowRef, useTemplateRef, watch, watchEffect } from 'vue';
import type { MeshSource } from '../../solver/model/mesh-source';
import { valueAt } from '../../solver/model/references';
import { runCommand } from '../commands/registry';
import { copyOf, setAt } from '../project/paths';
import { useProject } from '../project/project-store';
import { useSelection } from '../project/selection-store';
import { provideEditing, type Change } from '../properties/editing';
import GroupBody from '../properties/fields/GroupBody.vue';
import { readGeometry, useMeshFacts } from '../properties/parts/mesh-facts';
import MeshSummary from '../properties/parts/MeshSummary.vue';
import { describeSchema, type GroupField } from '../properties/schema';
import { messageOf, notify } from '../workbench/notices';
import { usePicking, type Place } from './picking-store';
import PlaceField from './PlaceField.vue';
import { isOnGround } from './places';
import { resolveChoices } from './resolve-choices';
import type { Task, TaskContext } from './task';
import { useTask, type StartedTask } from './task-store';
import { TASKS } from './tasks';

const { started } = defineProps<{ started: StartedTask }>();
const store = useProject();
const selection = useSelection();
const picking = usePicking();
const tasks = useTask();
const form = useTemplateRef('form');

const task: Task = TASKS[started.name];
const field = describeSchema(task.schema) as GroupField;
const wanted = task.places ?? [];
const context = computed((): TaskContext => ({
  project: store.project,
  selected: selection.objects,
  isLeftOver: tasks.made === selection.selected,
  file: started.file,
}));

const preset = shallowRef(task.presets[0]);
const choices = shallowRef(preset.value.choices(context.value));
const places = shallowRef<(Place | undefined)[]>(wanted.map(() => undefined));
/** Which place the next click in the view gives; -1 for none. */
const next = ref(wanted.length > 0 ? 0 : -1);
const failure = ref('');
const working = ref(false);
const omitted = computed(() => task.omit?.(choices.value) ?? []);

const isRotation = (): boolean => task.isRotation?.(choices.value, store.project) ?? false;

/** Starts afresh from a preset, keeping the subject and a name that the user gave. */
function choosePreset(chosen: Task['presets'][number]): void {
  const { name } = choices.value;
  const kept = name !== undefined && name !== preset.value.label ? { name } : {};
  const subject = store.objects.get(String(choices.value[task.subject ?? '']));
  const aimed = subject && { selected: [subject], isLeftOver: false };
  choices.value = { ...chosen.choices({ ...context.value, ...aimed }), ...kept };
  preset.value = chosen;
  failure.value = '';
}

function apply({ path, update }: Pick<Change, 'path' | 'update'>): void {
  const wasRotation = isRotation();
  const changed = copyOf(choices.value);
  setAt(changed, path, update(valueAt(changed, path)));
  choices.value = changed;
  failure.value = '';
  // A speed of turning is no speed of sliding.
  if (isRotation() !== wasRotation) choosePreset(preset.value);
}

provideEditing({ roots: () => [choices.value], isRotation, apply });

watch(
  () => selection.objects.at(0),
  (located) => {
    const { subject = '' } = task;
    const fits = located && field.fields[subject]?.refersTo?.includes(located.collection);
    if (fits) apply({ path: [subject], update: () => located.object.id });
  },
);

function setPlace(index: number, place: Place): void {
  if (isOnGround(place) && !wanted[index].elsewhere) return notify('That is empty space. Click a part or a triad.');
  places.value = places.value.with(index, place);
  next.value = places.value.indexOf(undefined);
  failure.value = '';
}

watchEffect(() => {
  const index = next.value;
  picking.request = index < 0 ? undefined : { prompt: wanted[index].prompt, accept: (place) => setPlace(index, place) };
  picking.marks = places.value.filter((place) => place !== undefined);
});
onBeforeUnmount(() => picking.$patch({ request: undefined, marks: [] }));
onMounted(() => form.value?.querySelector<HTMLElement>('[aria-checked="true"], input, select')?.focus());

/** The mesh, in a project that has its material. */
const meshModel = computed(() => {
  const chosen = task.mesh?.(choices.value);
  let mesh: MeshSource | undefined;
  const project = produce(store.project, (draft) => void (mesh = chosen && resolveChoices(draft, chosen)));
  return { project, mesh };
});
const facts = useMeshFacts(() => meshModel.value);

const obstacle = computed(
  () => wanted[places.value.indexOf(undefined)]?.prompt ?? task.obstacle?.(choices.value, context.value),
);

async function finish(): Promise<void> {
  if (obstacle.value || working.value) return;
  const invalid = form.value?.querySelector<HTMLElement>('[aria-invalid="true"]');
  if (invalid) return invalid.focus();
  working.value = true;
  try {
    const { project, mesh } = meshModel.value;
    const geometry = mesh && (await readGeometry(project, mesh));
    if (tasks.current !== started) return;
    const given = { ...context.value, geometry, places: copyOf(places.value.filter((place) => place !== undefined)) };
    let made: string[] = [];
    store.edit(task.action === 'Add' ? `Add ${preset.value.label.toLowerCase()}` : task.action, (draft) => {
      made = task.finish(draft, { ...given, choices: resolveChoices(draft, choices.value, omitted.value) });
    });
    tasks.cancel();
    selection.select(made);
    tasks.made = selection.selected;
    if (task.mesh || started.name === 'beam' || choices.value.assemble) void runCommand('view.fit');
  } catch (error) {
    failure.value = messageOf(error);
  } finally {
    working.value = false;
  }
}

/** Arrow keys go from tile to tile, as in any group of radio buttons. */
function stepPreset(step: number): void {
  const index = (task.presets.indexOf(preset.value) + step + task.presets.length) % task.presets.length;
  choosePreset(task.presets[index]);
  form.value?.querySelectorAll<HTMLElement>('.tiles button')[index].focus();
}

function escape(event: KeyboardEvent): void {
  if (!event.defaultPrevented) tasks.cancel();
  event.preventDefault();
}
</script>

<template>
  <div ref="form" class="panel" role="form" :aria-label="task.title" @keydown.esc="escape" @keydown.ctrl.enter="finish">
    <div class="toolbar">
      <component :is="task.icon" :size="16" aria-hidden="true" />
      <b>{{ task.title }}</b>
    </div>
    <div class="scroll form">
      <div v-if="task.presets.length > 1" class="tiles" role="radiogroup" aria-label="Kind">
        <button
          v-for="each in task.presets"
          :key="each.label"
          role="radio"
          :aria-checked="each === preset"
          :tabindex="each === preset ? 0 : -1"
          @click="choosePreset(each)"
          @keydown.left.up.prevent="stepPreset(-1)"
          @keydown.right.down.prevent="stepPreset(1)"
        >
          <component :is="each.icon" :size="20" :stroke-width="1.5" aria-hidden="true" />
          {{ each.label }}
        </button>
      </div>
      <p v-if="preset.help" class="muted">{{ preset.help }}</p>
      <PlaceField
        v-for="(each, index) in wanted"
        :key="index"
        :wanted="each"
        :place="places[index]"
        :near="places[0]?.position"
        :picking="index === next"
        @choose="setPlace(index, $event)"
        @pick="next = index"
      />
      <GroupBody :field="field" :path="[]" :label="task.title" :omit="[...omitted, 'mesh']" />
      <template v-if="task.mesh">
        <GroupBody :field="field.fields.mesh" :path="['mesh']" label="Shape" :omit="['kind', 'divisions']" />
        <MeshSummary :facts="facts" with-notes />
      </template>
      <p v-if="failure && failure !== facts.failure" class="error" role="alert">{{ failure }}</p>
    </div>
    <footer class="row">
      <span class="grow muted">{{ obstacle }}</span>
      <button class="primary" :disabled="obstacle !== undefined || working" title="Ctrl+Enter" @click="finish">
        {{ task.action }}
      </button>
      <button @click="tasks.cancel()">Cancel</button>
    </footer>
  </div>
</template>

<style scoped>
.toolbar {
  gap: 8px;
  padding-left: 10px;
  background: var(--selected);
}
.toolbar svg {
  color: var(--accent);
}
.form {
  flex: 0 1 auto;
  padding-bottom: 14px;
}
.tiles {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(22%, 1fr));
  gap: 4px;
  margin: 4px 0 8px;
}
.tiles:has(:nth-child(6):last-child) {
  grid-template-columns: repeat(3, 1fr);
}
.tiles button {
  flex-direction: column;
  gap: 1px;
  height: 46px;
  padding: 0;
  border-color: var(--border);
}
.tiles [aria-checked='true'] {
  border-color: var(--accent);
  background-color: var(--selected);
  color: var(--accent);
}
footer {
  flex: none;
  gap: 6px;
  padding: 8px 10px;
  border-top: 1px solid var(--border);
}
</style>
