import './workbench/no-eval';
import '@fontsource-variable/inter/wght.css';
import 'dockview-vue/dist/styles/dockview.css';
import './theme/theme.css';
import './theme/elements.css';
import './theme/menus.css';
import './theme/dock.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import FieldEditor from './properties/fields/FieldEditor.vue';
import AppWindow from './workbench/AppWindow.vue';
import { notifyError } from './workbench/notices';

const app = createApp(AppWindow).use(createPinia()).component('FieldEditor', FieldEditor);
app.config.errorHandler = (error) => {
  console.error(error);
  notifyError(error);
};
addEventListener('unhandledrejection', ({ reason }) => notifyError(reason));
app.mount('#app');
