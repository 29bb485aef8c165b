import type FieldEditor from './fields/FieldEditor.vue';

declare module 'vue' {
  interface GlobalComponents {
    /** Registered on the app: fields hold fields, and importing it from them would be a cycle. */
    FieldEditor: typeof FieldEditor;
  }
}
