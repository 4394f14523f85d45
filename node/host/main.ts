import { runNodeCommand } from './node-command.js';

await runNodeCommand(process.argv.slice(2));
