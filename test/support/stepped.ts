import { expect } from 'vitest';
import { cliJson, scratchFile } from './cli.js';

/** Without what only real processes have, and what names the mode. */
function figures({ scenario, wallMs, fidelity, messages, ...rest }) {
  return { ...rest, messages: Object.entries(messages).map(([type, { count }]) => [type, count]) };
}

/** Runs a scenario on stepped processes and in virtual time. Every figure and record must agree. Resolves to the result. */
export async function expectStepsAsSimulated(scenario) {
  const file = scratchFile('scenario.json', { ...scenario, clock: 'stepped' });
  const { emulate, simulate } = await cliJson('compare', file, '--records');
  expect(emulate).toMatchObject({ fidelity: { clock: 'stepped' }, audit: { ok: true } });
  expect(figures(emulate)).toEqual(figures(simulate));
  return emulate;
}
