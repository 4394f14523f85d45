#!/usr/bin/env node
// A node process must not load the controller's libraries, so the choice comes before any import.
if (process.argv[2] === 'node') {
  process.argv.splice(2, 1);
  await import('../../node/host/launcher.cjs');
} else {
  const { runProgram } = await import('#program');
  await runProgram(process.argv);
}
