<script setup lang="ts">
import { X } from '@lucide/vue';
import IconButton from '../widgets/IconButton.vue';
import ModalDialog from '../widgets/ModalDialog.vue';
import SeverityIcon from '../widgets/SeverityIcon.vue';
import { dismiss, notices } from './notices';
import { openQuestion } from './questions';
</script>

<template>
  <ModalDialog v-if="openQuestion" :key="openQuestion.title" :title="openQuestion.title" @close="openQuestion.reply()">
    <p>{{ openQuestion.message }}</p>
    <ul v-if="openQuestion.details?.length">
      <li v-for="(detail, index) in openQuestion.details" :key="index">{{ detail }}</li>
    </ul>
    <template #actions>
      <button
        v-for="(answer, index) in openQuestion.answers"
        :key="answer"
        :class="{ primary: index === 0 }"
        :autofocus="index === 0"
        @click="openQuestion.reply(answer)"
      >
        {{ answer }}
      </button>
      <button @click="openQuestion.reply()">Cancel</button>
    </template>
  </ModalDialog>
  <div class="notices" aria-live="polite">
    <div
      v-for="notice in notices"
      :key="notice.message"
      class="popup notice"
      :role="notice.severity === 'error' ? 'alert' : undefined"
    >
      <SeverityIcon :severity="notice.severity" />
      <p class="grow">{{ notice.message }}</p>
      <IconButton :icon="X" label="Dismiss" @click="dismiss(notice)" />
    </div>
  </div>
</template>

<style scoped>
p,
ul {
  margin: 0;
  overflow-wrap: anywhere;
  white-space: pre-line;
  user-select: text;
}
ul {
  margin-top: 8px;
  padding-left: 18px;
}
/* On the left, since a tool's buttons may be at the bottom right. */
.notices {
  position: fixed;
  left: 12px;
  bottom: 34px;
  z-index: 900;
  display: grid;
  gap: 6px;
  width: 380px;
}
.notice {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 6px 6px 6px 10px;
}
.notice p {
  max-height: 160px;
  overflow: auto;
}
</style>
