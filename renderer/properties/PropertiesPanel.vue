<script setup lang="ts">
import { computed } from 'vue';
import { useTask } from '../building/task-store';
import TaskPanel from '../building/TaskPanel.vue';
import { useProject } from '../project/project-store';
import { useSelection } from '../project/selection-store';
import ObjectEditor from './ObjectEditor.vue';
import SettingsEditor from './SettingsEditor.vue';

const store = useProject();
const selection = useSelection();
const task = useTask();
const ids = computed(() => [...selection.selected]);
</script>

<template>
  <TaskPanel v-if="task.current" :key="task.current.serial" :started="task.current" />
  <ObjectEditor v-else-if="ids.length" :key="ids.join('\n')" :ids="ids" />
  <SettingsEditor v-else :key="store.generation" />
</template>
