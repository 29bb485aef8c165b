<script setup lang="ts">
import { ChevronsDownUp, FileCog } from '@lucide/vue';
import { ContextMenuContent, ContextMenuPortal, ContextMenuRoot, ContextMenuTrigger } from 'reka-ui';
import { computed, nextTick, reactive, ref, useTemplateRef, watch } from 'vue';
import CommandButton from '../commands/CommandButton.vue';
import MenuItems from '../commands/MenuItems.vue';
import { menuEntries } from '../commands/menus';
import { locateInDraft } from '../project/objects';
import { renameObject } from '../project/naming';
import { setAt } from '../project/paths';
import { useProject } from '../project/project-store';
import { describeAll } from '../project/removal';
import { useSelection } from '../project/selection-store';
import { showSettings } from '../properties/settings-page';
import IconButton from '../widgets/IconButton.vue';
import { useVirtualRows } from '../widgets/virtual-rows';
import { contextCommands } from './context-commands';
import { useTreeRequests } from './requests-store';
import { folderKeys, objectKey, treeRows, type TreeRow } from './rows';
import TreeItem from './TreeItem.vue';

const ROW_HEIGHT = 22;

const store = useProject();
const selection = useSelection();
const requests = useTreeRequests();
const scroller = useTemplateRef('scroller');
const search = useTemplateRef('search');
const { range, reveal } = useVirtualRows(scroller, ROW_HEIGHT);

const query = ref('');
const closed = reactive(new Set(['triads']));
/** The row that the keyboard is on, and the one from which a range is selected. */
const cursor = ref('');
let anchor = '';
const typing = ref<{ field: 'name' | 'group'; text: string }>();

const rows = computed(() => treeRows(store.project, closed, query.value));
const indexOf = (key: string): number => rows.value.findIndex((row) => row.key === key);
const isFolder = (row: TreeRow): boolean => row.open !== undefined;

function fold(row: TreeRow, open = !row.open): void {
  if (isFolder(row)) closed[open ? 'delete' : 'add'](row.key);
}

function choose(row: TreeRow, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): void {
  cursor.value = row.key;
  reveal(indexOf(row.key));
  if (shiftKey && indexOf(anchor) >= 0) {
    const [from, to] = [indexOf(anchor), indexOf(row.key)].sort((a, b) => a - b);
    return selection.select(rows.value.slice(from, to + 1).flatMap((each) => (each.open ? [] : each.ids)));
  }
  anchor = row.key;
  if (isFolder(row)) return;
  if (ctrlKey || metaKey) selection.toggle(row.ids[0]);
  else selection.select(row.ids);
}

function click(row: TreeRow, event: MouseEvent): void {
  choose(row, event);
  if (!event.shiftKey) fold(row);
}

function aimMenu(row: TreeRow): void {
  cursor.value = row.key;
  if (isFolder(row) || !selection.selected.has(row.ids[0])) selection.select(row.ids);
}

function press(event: KeyboardEvent): void {
  const at = indexOf(cursor.value);
  const row = rows.value.at(Math.max(at, 0));
  if (!row) return;
  const withControl = event.ctrlKey || event.metaKey;
  const goTo = (index: number): void => {
    const target = rows.value[Math.max(0, Math.min(rows.value.length - 1, index))];
    if (!withControl) return choose(target, event);
    cursor.value = target.key;
    reveal(indexOf(target.key));
  };
  const actions: Record<string, (() => void) | undefined> = {
    ArrowDown: () => goTo(at + 1),
    ArrowUp: () => goTo(at - 1),
    PageDown: () => goTo(at + 20),
    PageUp: () => goTo(at - 20),
    Home: () => goTo(0),
    End: () => goTo(Infinity),
    ArrowRight: () => (row.open ? goTo(at + 1) : fold(row, true)),
    ArrowLeft: () =>
      row.open
        ? fold(row)
        : goTo(rows.value.findLastIndex((other, index) => index <= at && other.depth < Math.max(1, row.depth))),
    Enter: () => selection.select(row.ids),
    ' ': () => (isFolder(row) ? fold(row) : selection.toggle(row.ids[0])),
    a: withControl ? () => selection.select(rows.value.flatMap((each) => (each.depth ? [] : each.ids))) : undefined,
  };
  if (!actions[event.key]) return;
  event.preventDefault();
  actions[event.key]?.();
}

/** Opens the folders down to the last selected object, and scrolls to it. */
async function showSelected(): Promise<void> {
  const last = selection.objects.at(-1);
  if (!last) return;
  for (const key of folderKeys(last.collection, last.object)) closed.delete(key);
  anchor = cursor.value = objectKey(last.object.id);
  await nextTick();
  reveal(indexOf(cursor.value));
}

async function serve(request: typeof requests.request): Promise<void> {
  if (!request) return;
  requests.request = undefined;
  if (request === 'search') return nextTick(() => search.value?.select());
  query.value = '';
  await showSelected();
  typing.value = { field: request, text: selection.objects.at(-1)?.object[request] ?? '' };
  await nextTick();
  scroller.value?.querySelector('input')?.select();
}

let typedFor: string[] = [];
watch(typing, () => (typedFor = [...selection.selected]));

function finishTyping(keep: boolean): void {
  const typed = typing.value;
  typing.value = undefined;
  if (!typed || !keep) return;
  const [ids, text] = [typed.field === 'name' ? typedFor.slice(-1) : typedFor, typed.text.trim()];
  store.edit(`${typed.field === 'name' ? 'Rename' : 'Group'} ${describeAll(ids)}`, (draft) => {
    if (typed.field === 'name') renameObject(draft, ids[0], text);
    else for (const id of ids) setAt(locateInDraft(draft, id)?.object, ['group'], text || undefined);
  });
}

function leaveInput(keep: boolean): void {
  if (!keep) finishTyping(false);
  scroller.value?.focus();
}

watch(() => requests.request, serve, { immediate: true });
watch(
  () => selection.selected,
  (selected) => selected.size === 1 && showSelected(),
);
watch(query, () => reveal(0));
</script>

<template>
  <div class="toolbar">
    <input
      ref="search"
      v-model="query"
      class="grow"
      type="search"
      aria-label="Search the model"
      placeholder="Search the model"
      @keydown.down.prevent="scroller?.focus()"
    />
    <IconButton
      :icon="ChevronsDownUp"
      label="Collapse all"
      @click="rows.forEach((row) => row.depth || fold(row, false))"
    />
  </div>
  <button class="quiet project" title="Name, units, gravity and solver settings" @click="showSettings('Model')">
    <FileCog :size="14" class="muted" /> <span class="clip">{{ store.project.name || store.title }}</span>
  </button>
  <ContextMenuRoot :modal="false">
    <div
      ref="scroller"
      class="scroll"
      role="tree"
      tabindex="0"
      aria-label="Model tree"
      aria-multiselectable="true"
      :aria-activedescendant="indexOf(cursor) < 0 ? undefined : `tree-row-${indexOf(cursor)}`"
      @keydown.self="press"
    >
      <ContextMenuTrigger
        as="div"
        :style="{
          height: `${rows.length * ROW_HEIGHT}px`,
          paddingTop: `${Math.min(range.first, rows.length) * ROW_HEIGHT}px`,
        }"
      >
        <TreeItem
          v-for="(row, index) in rows.slice(range.first, range.last)"
          :id="`tree-row-${range.first + index}`"
          :key="row.key"
          :row="row"
          :class="{ cursor: row.key === cursor }"
          @click="click(row, $event)"
          @dblclick="isFolder(row) || requests.ask('name')"
          @contextmenu="aimMenu(row)"
        >
          <input
            v-if="typing && row.key === cursor"
            v-model="typing.text"
            class="grow"
            :aria-label="typing.field === 'name' ? 'New name' : 'Group name'"
            :placeholder="typing.field === 'name' ? '' : 'Group; / nests'"
            @click.stop
            @dblclick.stop
            @blur="finishTyping(true)"
            @keydown.enter="leaveInput(true)"
            @keydown.esc.prevent="leaveInput(false)"
          />
        </TreeItem>
      </ContextMenuTrigger>
    </div>
    <ContextMenuPortal>
      <ContextMenuContent class="popup menu" :collision-padding="8">
        <MenuItems :entries="menuEntries(contextCommands())" />
      </ContextMenuContent>
    </ContextMenuPortal>
  </ContextMenuRoot>
  <div v-if="rows.length === 0" class="empty">
    <p v-if="query">Nothing matches.</p>
    <template v-else>
      <p>Add parts, connect them with joints, give one a motor, and run.</p>
      <CommandButton command="task.part" label="Add the first part" primary />
    </template>
  </div>
</template>

<style scoped>
.project {
  flex: none;
  justify-content: flex-start;
  margin-top: 2px;
  padding-left: 4px;
  border-radius: 0;
  font-weight: 600;
}
[role='tree'] {
  outline: none;
  overflow-anchor: none;
}
[role='tree']:focus-visible .cursor {
  outline: 1px solid var(--accent);
  outline-offset: -1px;
}
[role='tree'] input.grow {
  height: 21px;
}
.empty {
  position: absolute;
  inset: 90px 0 auto;
}
</style>
