<script setup lang="ts">
import { computed } from 'vue';
import { commands, execute, isEnabled } from './registry';
import { shortcutLabel } from './shortcuts';

/** Without a `label` the button shows its icon alone. */
const props = defineProps<{ command: string; label?: string; primary?: boolean }>();
const entry = computed(() => commands.get(props.command));
</script>

<template>
  <button
    v-if="entry"
    :class="[primary ? 'primary' : 'quiet', { icon: !label }]"
    :title="entry.shortcut ? `${entry.title} (${shortcutLabel(entry.shortcut)})` : entry.title"
    :aria-label="label ?? entry.title"
    :aria-pressed="entry.checked?.()"
    :disabled="!isEnabled(entry)"
    @click="execute(entry)"
  >
    <component :is="entry.icon" v-if="entry.icon" :size="15" aria-hidden="true" />
    <span v-if="label" class="label">{{ label }}</span>
  </button>
</template>
