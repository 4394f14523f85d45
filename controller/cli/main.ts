#!/usr/bin/env node
const [command, ...rest] = process.argv.slice(2);

// A node process must not load the controller's libraries, so the choice comes before any import.
if (command === 'node') {
  const { runNodeCommand } = await import('../../node/host/node-command.js');
  await runNodeCommand(rest);
} else {
  const { runProgram } = await import('./program.js');
  await runProgram(process.argv);
}
