/** A node process whose delay line is a plain `setTimeout`. It waits again if that fires early. */
import { DelayLine } from '../../../dist/node/host/delay-line.js';
import { runNodeCommand } from '../../../dist/node/host/node-command.js';

DelayLine.prototype.arm = function arm() {
  clearTimeout(this.timer);
  if (this.stopped || this.queue.size === 0) return;
  this.timer = setTimeout(
    () => {
      while (this.queue.nextMs <= this.clock.now()) {
        const dueMs = this.queue.nextMs;
        this.release(this.queue.pop(), dueMs, this.clock.now());
      }
      this.released();
      this.arm();
    },
    Math.ceil(this.clock.realMsUntil(this.queue.nextMs)),
  );
};

DelayLine.prototype.poll = DelayLine.prototype.arm;

await runNodeCommand(process.argv.slice(2));
