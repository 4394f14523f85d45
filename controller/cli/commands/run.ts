import type { Command } from 'commander';
import { ApiClient } from '../../api/client.js';
import { MOST_RECENT_PACKETS } from '../../capture/recent-capture.js';
import type { Result } from '../../experiment/result.js';
import { withReport } from '../../report/report.js';
import type { Plan } from '../../scenario/plan.js';
import { writeAtomically } from '../../store/atomic-file.js';
import { pointKey, ResultStore } from '../../store/result-store.js';
import type { PointResult } from '../../sweep/points.js';
import { Sweep } from '../../sweep/sweep.js';
import { interruptSignal } from '../interrupt.js';
import { print, printNote, printWarning } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import { formatRecords } from '../record-table.js';
import { runRemotely } from '../remote-run.js';
import {
  addScenarioFlags,
  planFromFlags,
  readScenario,
  type ScenarioFlags,
  type ScenarioSource,
} from '../scenario-flags.js';
import { showResult } from '../show-result.js';

interface RunFlags extends ScenarioFlags {
  readonly json?: boolean;
  readonly records?: boolean;
  readonly url?: string;
  readonly out?: string;
  readonly pcap?: string;
}

export function addRunCommand(program: Command): void {
  addScenarioFlags(program.command('run').description('run one experiment and print its result'))
    .option('--json', 'print the result as JSON')
    .option('--records', 'add a record of every counted request')
    .option('--out <dir>', 'store the result there, as JSON and CSV, with a report and figures')
    .option('--pcap <file>', 'write the signalling there as RSVP-TE packets, for Wireshark')
    .option('--url <url>', 'run on the lab that is served there, whose values stand for keys left out')
    .action(run);
}

async function run(file: string | undefined, flags: RunFlags): Promise<void> {
  const { url, json } = flags;
  const result =
    url === undefined
      ? await runOnOwnLab(planFromFlags(file, flags), flags)
      : await runOnServedLab(new ApiClient(url), readScenario(file, flags), flags);
  if (result.lightpaths && !json) print(`${formatRecords(result.lightpaths)}\n`);
  showResult(result, json);
}

async function runOnOwnLab(plan: Plan, { records, out, pcap }: RunFlags): Promise<Result> {
  const sweep = new Sweep([{ parameters: {}, plan }], { records, out, pcap, notify: printNote });
  const work = withProgressBar('requests', () => sweep.requestProgress, sweep.run(interruptSignal()));
  const [point] = await withReport(work, { out, notify: printNote, warn: printWarning });
  return (point as PointResult).result;
}

async function runOnServedLab(
  client: ApiClient,
  source: ScenarioSource,
  { out, pcap, records = false }: RunFlags,
): Promise<Result> {
  // What the lab will make of the scenario is not known beforehand, so there is nothing to resume.
  const store = out === undefined ? undefined : new ResultStore(out, []);
  const result = await runRemotely(client, source, records);
  const points = [{ parameters: {}, result }];
  const key = pointKey(result.scenario, records);
  store?.begin([{ key, parameters: {} }]);
  store?.save(key, result);
  store?.finish(points);
  if (pcap !== undefined) {
    writeAtomically(pcap, await client.capture());
    printNote(`${pcap} has the lab's latest messages, at most ${MOST_RECENT_PACKETS}.`);
  }
  return withReport(Promise.resolve(result), { out, notify: printNote, warn: printWarning });
}
