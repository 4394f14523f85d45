import { SingleBar } from 'cli-progress';
import type { Progress } from '../experiment/experiment.js';

const POLL_MS = 200;

/** Shows a bar on stderr while `work` goes on, if stderr is a terminal. */
export async function withProgressBar<T>(
  unit: string,
  progress: () => Progress,
  work: Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work;
  const bar = new SingleBar({
    format: `{bar} {percentage}%  {value}/{total} ${unit}  {eta_formatted} left`,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 30,
    etaBuffer: 25,
    clearOnComplete: true,
    linewrap: true,
  });
  bar.start(progress().total, 0);
  const poll = setInterval(() => {
    const { done, total } = progress();
    bar.setTotal(total);
    bar.update(done);
  }, POLL_MS);
  try {
    return await work;
  } finally {
    clearInterval(poll);
    bar.stop();
  }
}
