import type { FileEdit, Happening } from '../../../capture/conversation/conversation.ts';
import { type Fields, fieldsOf, itemsOf, stringOf } from './reader.ts';

const SHELLS = /^(?:bash|powershell|shell|shell_command|local_shell|exec_command|run_shell_command)$/i;
const EDITORS = /^(?:edit|multiedit|notebookedit|write|write_file|replace|create|str_replace|str_replace_editor)$/i;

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

/** A call that runs a command or edits files. The agents name these tools and their arguments much alike. */
export function callOf(callId: unknown, toolName: unknown, given: unknown): Happening[] {
  const [id, name] = [stringOf(callId) ?? '', stringOf(toolName) ?? ''];
  const input = unpacked(given);
  const command = SHELLS.test(name) ? commandOf(input) : undefined;
  if (name === 'apply_patch' || command?.startsWith('apply_patch'))
    return [{ kind: 'call', id, edits: patchEdits(stringOf(command, input.input, input.patch) ?? '') }];
  if (command) return [{ kind: 'call', id, command, edits: [] }];
  const path = stringOf(input.file_path, input.notebook_path, input.path);
  if (!path || !EDITORS.test(name) || input.command === 'view') return [];
  const edits = (input.edits ? itemsOf(input.edits) : [input]).map((edit) => ({
    path,
    before: stringOf(edit.old_string, edit.old_str),
    after: stringOf(edit.new_string, edit.new_str, edit.content, edit.file_text, edit.new_source),
  }));
  return [{ kind: 'call', id, edits }];
}
