import type { Command } from 'commander';
import type { Scheme } from '../../../node/core/scheme.js';
import { SCHEMES } from '../../../node/schemes/registry.js';
import { checkScheme } from '../../conformance/check-scheme.js';
import { describeBuiltIn } from '../../scenario/scheme-choice.js';
import { formatTable, print, printJson } from '../output.js';

export function addSchemesCommand(program: Command): void {
  program
    .command('schemes')
    .description('list the signalling schemes and their options')
    .option('--json', 'print JSON')
    .option('--check <scheme>', 'run the invariants on one, such as the file of a plug-in')
    .action(({ json = false, check }: { json?: boolean; check?: string }) =>
      check === undefined ? listSchemes(json) : showConformance(check, json),
    );
}

function listSchemes(json: boolean): void {
  if (json) printJson(SCHEMES.map(describeBuiltIn));
  else print(formatTable(SCHEMES.flatMap(schemeRows)));
}

async function showConformance(scheme: string, json: boolean): Promise<void> {
  const conformance = await checkScheme(scheme);
  const rows = conformance.checks.map(({ name, problem }) =>
    problem ? ['FAILED', `${name}: ${problem}`] : ['ok', name],
  );
  if (json) printJson(conformance);
  else print(formatTable(rows));
  if (!conformance.ok) process.exitCode = 1;
}

function schemeRows({ name, summary, credit, options }: Scheme): string[][] {
  return [
    [name, `${summary} (${credit})`],
    ...Object.entries(options).map(([key, option]) => [
      '',
      `  ${key} (default ${option.default ?? 'off'}): ${option.description}`,
    ]),
  ];
}
