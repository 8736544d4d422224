// Loaded into a command by --import. It kills the command as it is about to put its KILL_AT_FILEth note in place.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { linkSync } = fs;
let left = Number(process.env.KILL_AT_FILE);
fs.linkSync = (from, to) => {
  if (String(to).endsWith('.md') && --left === 0) process.kill(process.pid, 'SIGKILL');
  return linkSync(from, to);
};
syncBuiltinESMExports();
