import { workerData } from 'node:worker_threads';
import { serveKernels } from '../../solver/linalg/kernels/job';

serveKernels(workerData);
