import type { Command } from 'commander';
import type { Scheme } from '../../../node/core/scheme.js';
import { SCHEMES } from '../../../node/schemes/registry.js';
import { formatTable, print, printJson } from '../output.js';

export function addSchemesCommand(program: Command): void {
  program
    .command('schemes')
    .description('list the signalling schemes and their options')
    .option('--json', 'print the list as JSON')
    .action(({ json }: { json?: boolean }) => {
      if (json)
        printJson(
          SCHEMES.map(({ name, summary, credit, options, counters }) => ({
            name,
            summary,
            credit,
            options,
            counters,
          })),
        );
      else print(formatTable(SCHEMES.flatMap(schemeRows)));
    });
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
