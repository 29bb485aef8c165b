import { runBundle } from '../services/bundles';

const { exports, keepCompiled } = runBundle('tasks');
(exports as typeof import('./task-worker')).serveTasks(keepCompiled);
