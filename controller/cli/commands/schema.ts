import type { TSchema } from '@sinclair/typebox';
import { Argument, type Command } from 'commander';
import { TopologySchema } from '../../../topologies/format.js';
import { ScenarioSchema } from '../../scenario/schema.js';
import { printJson } from '../output.js';

const SCHEMAS: Readonly<Record<string, TSchema>> = { scenario: ScenarioSchema, topology: TopologySchema };

export function addSchemaCommand(program: Command): void {
  program
    .command('schema')
    .description('print the JSON Schema of a file format, for editors')
    .addArgument(new Argument('<format>').choices(Object.keys(SCHEMAS)))
    .action((format: string) =>
      printJson({
        $schema: 'http://json-schema.org/draft-07/schema#',
        title: `Lambdabed ${format}`,
        ...SCHEMAS[format],
      }),
    );
}
