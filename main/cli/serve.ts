import { resolve } from 'node:path';
import { InputError } from '../../solver/base/errors';
import { startServer } from '../server/server';
import { statOf } from '../services/disk';
import { JSON_OPTION, countOption, defineCommand } from './command';
import { printMessage, printResult } from './terminal';

export const command = defineCommand({
  argument: '[MODEL]',
  options: { port: { value: 'N', help: 'The port on 127.0.0.1; any free one by default' }, ...JSON_OPTION },
  async run(model, { port = '0', json }) {
    if (model && !statOf(model)?.isFile()) throw new InputError('There is no such file.', { file: model });
    const server = await startServer({
      port: countOption('port', port, 0, 65535),
      path: model ? resolve(model) : undefined,
    });
    printMessage(
      'Open this address in a browser. Whoever has it can use your files, so keep it private. Ctrl+C stops.',
    );
    printResult(json, { url: server.url }, server.url);
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());
  },
});
