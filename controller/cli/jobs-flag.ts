import { InvalidArgumentError, Option } from 'commander';

const MOST_JOBS = 1024;

export function jobsOption(): Option {
  return new Option('--jobs <n>', 'worker threads in simulate mode (default: one for each core)').argParser(
    (text) => {
      if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_JOBS) return Number(text);
      throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_JOBS}.`);
    },
  );
}
