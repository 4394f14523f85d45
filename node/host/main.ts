/** The bundle's entry. The build runs it with `--write-cache`, to compile all that a node needs. */
import { runNodeCommand } from './node-command.js';
import { rehearse } from './rehearsal.js';

const args = process.argv.slice(2);
void (args[0] === '--write-cache' ? rehearse().then(() => process.exit()) : runNodeCommand(args));
