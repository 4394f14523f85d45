import type { Command } from 'commander';
import { composeFile } from '../../../compose/compose-file.js';
import { InputError } from '../../../topologies/input/input-error.js';
import { PACKAGE_ROOT } from '../../package.js';
import { print } from '../output.js';
import { addScenarioFlags, planFromFlags, type ScenarioFlags } from '../scenario-flags.js';
import { portParser } from '../serve.js';

interface ComposeFlags extends ScenarioFlags {
  readonly context?: string;
  readonly port: number;
}

export function addComposeCommand(program: Command): void {
  addScenarioFlags(
    program.command('compose').description('print a Compose file with a container for each node'),
  )
    .option('--port <port>', 'where to publish the API on 127.0.0.1', portParser(0), 8080)
    .option('--context <dir>', "Lambdabed's folder, as seen from the saved file (default: its absolute path)")
    .action(compose);
}

function compose(file: string | undefined, flags: ComposeFlags): void {
  const { network, scenario, settings } = planFromFlags(file, flags);
  if (scenario.mode === 'simulate') {
    throw new InputError(
      'unsupported',
      'mode: simulate runs all nodes in one process, so there is nothing to put in containers. Add --mode emulate.',
    );
  }
  const { context = PACKAGE_ROOT, port } = flags;
  print(composeFile(network, scenario, { context, port, pce: settings.pce !== undefined }).trimEnd());
}
