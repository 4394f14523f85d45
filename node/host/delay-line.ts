import { EventQueue } from '../core/event-queue.js';
import type { Clock } from './clock.js';

/** Node's timers count whole milliseconds and may fire one late, so they only bring us this close. */
const TIMER_MARGIN_MS = 1.2;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const SHORTEST_SLICE_MS = 0.05;

const NEVER_NOTIFIED: Int32Array = new Int32Array(new SharedArrayBuffer(4));

/**
 * Releases items at their time: never early, in order, and a fraction of a millisecond late at most on a
 * machine with room. A timer covers most of a wait. The rest is slept in short slices, which unlike spinning
 * leave the processor to the other nodes, and between which the sockets are read.
 */
export class DelayLine<Item> {
  private readonly queue = new EventQueue<Item>();
  private readonly sliceMs: number;
  private timer: NodeJS.Timeout | undefined;
  private timerForMs = Number.POSITIVE_INFINITY;
  private immediate: NodeJS.Immediate | undefined;
  private stopped = false;

  /** @param noticeMs The least time by which an item is pushed ahead of its turn: the shortest link's delay. */
  constructor(
    private readonly clock: Clock,
    noticeMs: number,
    private readonly release: (item: Item, dueMs: number, nowMs: number) => void,
  ) {
    this.sliceMs = Math.max(SHORTEST_SLICE_MS, (noticeMs * clock.dilation) / 2);
  }

  push(atMs: number, item: Item): void {
    this.queue.push(atMs, item);
    this.arm();
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
    clearImmediate(this.immediate);
  }

  private arm(): void {
    const { nextMs } = this.queue;
    if (this.stopped || this.immediate !== undefined || nextMs >= this.timerForMs) return;
    clearTimeout(this.timer);
    const timerMs = Math.floor(this.clock.realMsUntil(nextMs) - TIMER_MARGIN_MS);
    if (timerMs >= 1) {
      this.timerForMs = nextMs;
      this.timer = setTimeout(this.onTimer, Math.min(timerMs, LONGEST_TIMER_MS));
    } else {
      this.timerForMs = Number.POSITIVE_INFINITY;
      this.immediate = setImmediate(this.onSlice);
    }
  }

  private readonly onTimer = (): void => {
    this.timerForMs = Number.POSITIVE_INFINITY;
    this.arm();
  };

  private readonly onSlice = (): void => {
    const waitMs = this.clock.realMsUntil(this.queue.nextMs);
    if (waitMs > 0) Atomics.wait(NEVER_NOTIFIED, 0, 0, Math.min(waitMs, this.sliceMs));
    // Only what is due by now: under overload the sockets must still get their turn.
    const limitMs = this.clock.now();
    while (this.queue.nextMs <= limitMs) {
      const dueMs = this.queue.nextMs;
      this.release(this.queue.pop() as Item, dueMs, this.clock.now());
    }
    this.immediate = undefined;
    this.arm();
  };
}
