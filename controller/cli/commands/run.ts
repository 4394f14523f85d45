import type { Command } from 'commander';
import { Experiment } from '../../experiment/experiment.js';
import { createLab, withLab } from '../../lab/create-lab.js';
import { interruptSignal } from '../interrupt.js';
import { withProgressBar } from '../progress-bar.js';
import { addScenarioFlags, planFromFlags, type ScenarioFlags } from '../scenario-flags.js';
import { showResult } from '../show-result.js';

interface RunFlags extends ScenarioFlags {
  readonly json?: boolean;
  readonly records?: boolean;
}

export function addRunCommand(program: Command): void {
  addScenarioFlags(program.command('run').description('run one experiment and print its result'))
    .option('--json', 'print the result as JSON')
    .option('--records', 'add a record of every counted request to the JSON')
    .action(run);
}

async function run(file: string | undefined, flags: RunFlags): Promise<void> {
  const plan = planFromFlags(file, flags);
  const signal = interruptSignal();
  const result = await withLab(createLab(plan), (lab) => {
    const experiment = new Experiment(lab, plan, { records: flags.records });
    return withProgressBar('requests', () => experiment.progress, experiment.run(signal));
  });
  showResult(result, flags.json);
}
