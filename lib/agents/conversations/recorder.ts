import { existsSync, realpathSync } from 'node:fs';
import { posix, win32 } from 'node:path';
import { cleaned, type FileEdit, type Happening } from '../../capture/conversation/conversation.ts';
import { addCommand, addFile, addTime, addTurn, brief, currentRequest } from '../../capture/conversation/digest.ts';
import { checkoutAt } from '../../recall/projects/identity.ts';
import { timestamp } from '../../store/note/dates.ts';
import { privateSpans } from '../../store/note/markdown/private.ts';
import type { Archive, Reading } from './archive.ts';

const MOST_OPEN_CALLS = 50;

/** Gives paths from the top of `cwd`'s repository, else from `cwd`. The transcript may come from another system. */
export function projectPaths(cwd: string | undefined): (path: string) => string {
  if (!cwd) return (path) => path;
  const system = /^(?:[a-z]:|\\\\)/i.test(cwd) ? win32 : posix;
  const real = existsSync(cwd) ? realpathSync.native(cwd) : cwd;
  const top = checkoutAt(cwd)?.repository.top ?? real;
  return (path) => {
    const full = system.resolve(cwd, path);
    const inside = [system.resolve(real, system.relative(cwd, full)), full]
      .map((form) => system.relative(top, form))
      .find((form) => form.split(system.sep)[0] !== '..' && !system.isAbsolute(form));
    return (inside ?? full).replaceAll(system.sep, '/');
  };
}

function cleanedEdit({ path, patch, before, after }: FileEdit): FileEdit {
  return {
    path: cleaned(path),
    patch: patch && cleaned(patch),
    before: before && cleaned(before),
    after: after && cleaned(after),
  };
}

/** Cleans what happens, and adds it to the reading and, unless this is a dry run, to the archive. */
export function recorder(reading: Reading, archive?: Archive): (happening: Happening) => void {
  const { digest, open } = reading;
  let inProject: ((path: string) => string) | undefined;

  function finish({ id, outcome, output, time }: Extract<Happening, { kind: 'result' }>): void {
    const at = open.findIndex((call) => call.id === id);
    const [call] = at < 0 ? [] : open.splice(at, 1);
    if (!call || outcome === 'refused') return;
    addTime(digest, time);
    archive?.addExcerpt(reading, call, { outcome, output });
    if (call.command) {
      archive?.addText(reading, `${outcome === 'failed' ? 'Failed' : 'Ran'}: ${call.command}\n\n`);
      addCommand(digest, call.command, outcome);
    }
    const request = brief(currentRequest(digest), 240);
    for (const edit of outcome === 'done' ? call.edits : []) {
      inProject ??= projectPaths(digest.cwd);
      const path = inProject(edit.path);
      addFile(digest, brief(path, 200));
      archive?.addEdit(reading, { ...edit, path, request, time: digest.updated });
    }
  }

  return (happening) => {
    if (happening.kind === 'about') {
      if (!digest.conversation) reading.isSubagent = happening.isSubagent;
      digest.conversation ??= happening.id;
      digest.cwd ??= happening.cwd;
      if (happening.title) digest.title = brief(cleaned(happening.title), 80);
    } else if (happening.kind === 'turn') {
      const { role, time } = happening;
      const text = cleaned(happening.text).trim();
      if (!text) return;
      addTurn(digest, { role, text, time }, role === 'user' && privateSpans(happening.text).length > 0);
      const heading = `## ${role === 'user' ? 'User' : 'Assistant'}${time ? `, ${timestamp(time)}` : ''}`;
      archive?.addText(reading, `${heading}\n\n${text}\n\n`);
    } else if (happening.kind === 'call') {
      const { command, edits } = happening;
      open.push({ ...happening, command: command && cleaned(command), edits: edits.map(cleanedEdit) });
      if (open.length > MOST_OPEN_CALLS) open.shift();
    } else finish(happening);
  };
}
