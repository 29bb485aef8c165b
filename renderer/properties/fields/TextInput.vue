<script setup lang="ts">
import { computed, nextTick, ref, useId, watch } from 'vue';
import { messageOf, notify } from '../../workbench/notices';

const props = defineProps<{
  text: string;
  /** Shown in place of the text while the box has the focus. */
  fullText?: string;
  label: string;
  placeholder?: string;
  /** Shown inside the box, after the text. */
  suffix?: string;
  /** Shown inside the box, before the text. */
  prefix?: string;
  multiline?: boolean;
  /** Throws to refuse the text. What it returns is shown while typing, such as the value of an expression. */
  check?: (text: string) => string | undefined;
}>();
const emit = defineEmits<{ commit: [text: string] }>();
const messageId = useId();
/** What has been typed and not yet committed. */
const typed = ref<string>();
watch(
  () => props.text,
  () => (typed.value = undefined),
);

const focused = ref(false);

const verdict = computed((): { fault?: string; hint?: string } => {
  try {
    return { hint: typed.value === undefined ? undefined : props.check?.(typed.value) };
  } catch (error) {
    return { fault: messageOf(error) };
  }
});

function commit(): void {
  const text = typed.value;
  if (text === undefined || verdict.value.fault) return;
  typed.value = undefined;
  emit('commit', text);
}

/** The user goes on to something else, and must learn that the old value stands. */
function flush(): void {
  if (verdict.value.fault) notify(`${props.label} was not changed. ${verdict.value.fault}`);
  commit();
}

async function enter({ target }: FocusEvent): Promise<void> {
  focused.value = true;
  if (props.fullText === undefined) return;
  await nextTick();
  if (typed.value === undefined) (target as HTMLInputElement).select();
}

function leave(): void {
  focused.value = false;
  flush();
}

function takeBack(event: KeyboardEvent): void {
  if (typed.value !== undefined) event.preventDefault();
  typed.value = undefined;
}
</script>

<template>
  <span class="box grow" :class="{ invalid: verdict.fault }">
    <span v-if="prefix" class="prefix" :style="{ color: `var(--axis-${prefix}, var(--faint))` }">{{ prefix }}</span>
    <component
      :is="multiline ? 'textarea' : 'input'"
      :value="typed ?? (focused ? (fullText ?? text) : text)"
      :rows="multiline ? 4 : undefined"
      :aria-label="label"
      :aria-invalid="verdict.fault !== undefined"
      :aria-describedby="verdict.fault ? messageId : undefined"
      :placeholder="placeholder"
      :title="verdict.fault ?? ((fullText ?? text) || placeholder)"
      :data-pristine="typed === undefined ? '' : undefined"
      spellcheck="false"
      autocomplete="off"
      @input="typed = ($event.target as HTMLInputElement).value"
      @focus="enter"
      @blur="leave"
      @flush="flush"
      @keydown.enter="multiline || commit()"
      @keydown.esc="takeBack"
    />
    <span v-if="suffix" class="suffix">{{ suffix }}</span>
    <span
      v-if="verdict.fault ?? verdict.hint"
      :id="messageId"
      class="popup message"
      :class="{ error: verdict.fault }"
      :role="verdict.fault ? 'alert' : undefined"
    >
      {{ verdict.fault ?? verdict.hint }}
    </span>
  </span>
</template>

<style scoped>
.box {
  display: flex;
  align-items: center;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--field);
}
.box:focus-within {
  outline: 2px solid var(--accent);
  outline-offset: -1px;
}
.box.invalid {
  border-color: var(--error);
  outline-color: var(--error);
}
.box > :is(input, textarea)[aria-label] {
  flex: 1;
  width: 0;
  border: 0;
  background: none;
  outline: none;
}
.box > input[aria-label] {
  height: calc(var(--row) - 2px);
  padding: 0 2px 0 5px;
}
.prefix,
.suffix {
  color: var(--faint);
  font-size: 11px;
  white-space: nowrap;
}
.prefix {
  padding-left: 5px;
}
.suffix {
  padding: 0 5px 0 2px;
}
.message {
  position: absolute;
  top: 100%;
  right: 0;
  z-index: 5;
  max-width: 100%;
  padding: 3px 8px;
  overflow-wrap: anywhere;
  pointer-events: none;
}
.box:not(:focus-within) .message {
  display: none;
}
</style>
