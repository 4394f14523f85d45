import type { Command } from 'commander';
import { ApiClient } from '../../api/client.js';
import { Experiment } from '../../experiment/experiment.js';
import type { Result } from '../../experiment/result.js';
import { createLab, withLab } from '../../lab/create-lab.js';
import type { Plan } from '../../scenario/plan.js';
import { interruptSignal } from '../interrupt.js';
import { print } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import { formatRecords } from '../record-table.js';
import { runRemotely } from '../remote-run.js';
import { addScenarioFlags, planFromFlags, readScenario, type ScenarioFlags } from '../scenario-flags.js';
import { showResult } from '../show-result.js';

interface RunFlags extends ScenarioFlags {
  readonly json?: boolean;
  readonly records?: boolean;
  readonly url?: string;
}

export function addRunCommand(program: Command): void {
  addScenarioFlags(program.command('run').description('run one experiment and print its result'))
    .option('--json', 'print the result as JSON')
    .option('--records', 'add a record of every counted request')
    .option('--url <url>', 'run on the lab that is served there, whose values stand for keys left out')
    .action(run);
}

async function run(file: string | undefined, flags: RunFlags): Promise<void> {
  const { url, records, json } = flags;
  const result =
    url === undefined
      ? await runOnOwnLab(planFromFlags(file, flags), records)
      : await runRemotely(new ApiClient(url), readScenario(file, flags), records);
  if (result.lightpaths && !json) print(`${formatRecords(result.lightpaths)}\n`);
  showResult(result, json);
}

function runOnOwnLab(plan: Plan, records = false): Promise<Result> {
  const signal = interruptSignal();
  return withLab(createLab(plan), (lab) => {
    const experiment = new Experiment(lab, plan, { records });
    return withProgressBar('requests', () => experiment.progress, experiment.run(signal));
  });
}
