import { readdirSync } from 'node:fs';
import { constants, setPriority } from 'node:os';

/**
 * V8 optimises code on helper threads, for many milliseconds at a time, and every node does so for itself. On Linux
 * a thread has a priority of its own, so those threads can be made to give way to the nodes' events.
 */
export function yieldHelperThreads(): void {
  if (process.platform !== 'linux') return;
  try {
    for (const thread of readdirSync('/proc/self/task').map(Number)) {
      if (thread !== process.pid) setPriority(thread, constants.priority.PRIORITY_LOW);
    }
  } catch {
    // A sandbox may hide the threads. The node then only runs less punctually, which its fidelity shows.
  }
}
