import { beginStudy } from '../services/studies/begin';
import { collectStudy } from '../services/studies/collect';
import { Sweep } from '../services/studies/sweep';
import { JSON_OPTION, countOption, defineCommand } from './command';
import { STUDY_OPTIONS, planFromOptions, printReport } from './study-options';
import { printMessage, showProgress } from './terminal';

export const command = defineCommand({
  argument: 'MODEL',
  options: {
    ...STUDY_OPTIONS,
    cores: { value: 'N', help: 'How many cases run at once; all cores by default' },
    ...JSON_OPTION,
  },
  async run(path, options) {
    const cores = options.cores === undefined ? undefined : countOption('cores', options.cores, 1, 1024);
    const { study, pending } = beginStudy(options.out, planFromOptions(path, options), options);
    const total = study.plan.cases.length;
    if (pending.length < total) printMessage(`Resuming: ${total - pending.length} of ${total} cases are done.`);
    await new Sweep(study, pending, showProgress, cores).run();
    printReport(collectStudy(study), options.out, options.json);
  },
});
