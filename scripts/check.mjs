// `npm run check`: the static checks side by side, since each uses one core. It prints the output of each as it ends.

import { exec } from 'node:child_process';

const CHECKS = ['vue-tsc', 'eslint .', 'prettier --check .', 'depcruise solver main renderer'];

await import('./build-kernels.mjs');
for (const command of CHECKS) {
  exec(command, { maxBuffer: Infinity }, (error, stdout, stderr) => {
    console.log(`${error ? 'Failed' : 'Passed'}: ${command}\n${stdout}${stderr}`.trim());
    if (error) process.exitCode = 1;
  });
}
