import { workerData } from 'node:worker_threads';
import type { Condensation } from '../../solver/reduction/substructures/condensation';
import { condense } from '../../solver/reduction/substructures/condense';
import { toFailure } from '../api/failure';
import type { CondenserSetup, CondenserReply } from './condensers';

const { port, signal, memoryLimit } = workerData as CondenserSetup;

function reply(message: CondenserReply): void {
  port.postMessage(message);
  Atomics.add(signal, 0, 1);
  Atomics.notify(signal, 0);
}

port.on('message', (job: Condensation) => {
  try {
    reply({ value: condense(job, { memoryLimit }) });
  } catch (error) {
    reply({ failure: toFailure(error) });
  }
});
reply('ready');
