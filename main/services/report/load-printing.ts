import { createRequire } from 'node:module';
import { installedPath } from '../installation';
import type * as Printing from './printing';

export function loadPrinting(): typeof Printing {
  const path = installedPath('dist/printing.cjs');
  return createRequire(path)(path) as typeof Printing;
}
