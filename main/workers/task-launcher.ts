import { runBundle } from '../services/bundles';

runBundle('tasks');
