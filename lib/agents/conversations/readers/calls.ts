import type { FileEdit, Happening } from '../../../capture/conversation/conversation.ts';
import { type Fields, fieldsOf, itemsOf, stringOf } from './reader.ts';

const SHELLS = /^(?:bash|powershell|shell|shell_command|local_shell|exec_command|run_shell_command)$/i;
const EDITORS = /^(?:edit|multiedit|notebookedit|write|write_file|replace|create|delete|str_?replace(?:_editor)?)$/i;
const PATCHERS = /^apply_?patch$/i;
const NEW_TEXT = ['new_string', 'new_str', 'newString', 'content', 'contents', 'file_text', 'new_source'];

/** Some agents write a tool's arguments as JSON inside the JSON. */
function unpacked(value: unknown): Fields {
  if (typeof value !== 'string') return fieldsOf(value);
  try {
    return fieldsOf(JSON.parse(value));
  } catch {
    return { input: value };
  }
}

function patchEdits(patch: string): FileEdit[] {
  const [, ...files] = patch.replace(/^\*\*\* End Patch[\s\S]*/m, '').split(/^\*\*\* (?:Add|Update|Delete) File: /m);
  return files.map((file) => {
    const [path = '', ...lines] = file.split('\n');
    return { path: path.trim(), patch: lines.join('\n') };
  });
}

function commandOf({ command, cmd }: Fields): string | undefined {
  if (!Array.isArray(command)) return stringOf(command, cmd);
  return /^-(?:l?c|Command)$/.test(command.at(-2)) ? String(command.at(-1)) : command.join(' ');
}

function editsOf(input: Fields): FileEdit[] {
  const path = stringOf(input.file_path, input.filePath, input.notebook_path, input.path);
  if (!path || input.command === 'view') return [];
  return (input.edits ? itemsOf(input.edits) : [input]).map((edit) => ({
    path,
    before: stringOf(edit.old_string, edit.old_str, edit.oldString),
    after: stringOf(...NEW_TEXT.map((key) => edit[key])),
  }));
}

/** A tool call, with the command that it runs or the files that it edits. The agents name these much alike. */
export function callOf(callId: unknown, toolName: unknown, given: unknown): Happening {
  const tool = stringOf(toolName) ?? '';
  const call = { kind: 'call', id: stringOf(callId) ?? '', tool } as const;
  const input = unpacked(given);
  const command = SHELLS.test(tool) ? commandOf(input) : undefined;
  if (PATCHERS.test(tool) || command?.startsWith('apply_patch'))
    return { ...call, edits: patchEdits(stringOf(command, input.input, input.patch, input.patchText) ?? '') };
  return command ? { ...call, command, edits: [] } : { ...call, edits: EDITORS.test(tool) ? editsOf(input) : [] };
}
