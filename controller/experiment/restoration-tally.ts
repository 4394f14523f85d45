import type { Recovery } from '../../proto/reports.js';
import type { Network } from '../../topologies/network.js';
import type { Batch } from './batch.js';
import { durationsOf, OutcomeTally } from './outcome-tally.js';
import type { Restoration } from './result.js';

/** What became of disrupted lightpaths. Those of one cut contend with each other, so a whole pass is one sample. */
export class RestorationTally {
  private readonly outcomes: OutcomeTally;
  private sample: Batch | undefined;

  constructor(network: Network) {
    this.outcomes = new OutcomeTally(network);
  }

  openSample(): void {
    this.sample = undefined;
  }

  add(recovery: Recovery): void {
    this.sample ??= this.outcomes.openBatch();
    this.outcomes.add(this.sample, recovery);
  }

  result(): Restoration {
    const { outcomes } = this;
    const { offered, established, ...lost } = outcomes.counts();
    return {
      disrupted: offered,
      restored: established,
      ...lost,
      blocking: outcomes.blocking(),
      failures: outcomes.failures,
      recoveryMs: durationsOf(outcomes.setup),
    };
  }
}
