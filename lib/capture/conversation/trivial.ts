import { onlyLooks } from './failures.ts';

/** A trace's step counts as a command, and a tool named `get-weather` is none of PowerShell's `Get-` commands. */
const NAMED_TOOL = /^get-/;

/** Whether every line of a command only looks around, so that how it went is not worth remembering. */
export function isTrivial(command: string): boolean {
  return !NAMED_TOOL.test(command) && onlyLooks(command.trim().replace(/\n+/g, ';'));
}
