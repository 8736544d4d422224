import { counted } from '../../base/strings.ts';
import { askGit, fieldsOf } from '../../store/git/git.ts';
import { isNotePath } from '../../store/note/paths.ts';
import type { Store } from '../../store/store.ts';
import type { Diagnosis } from './finding.ts';

const REFUSED_CHARACTER = /[<>:"|?*\\]/;
/** Those below the space. */
const CONTROL_CHARACTER = /[^ -\uffff]/;
/** An extension does not help: `aux.md` is the device too. */
const DEVICE = /^(?:con|conin\$|conout\$|prn|aux|nul|com[1-9¹²³]|lpt[\d¹²³])(?= *(?:\.|$))/i;
const MOST_NAMED = 100;

/** Why Windows refuses a file or folder of this name, if it does. */
export function windowsObjection(name: string): string | undefined {
  const [character] = REFUSED_CHARACTER.exec(name) ?? [];
  if (character) return `has ${character} in its name`;
  if (CONTROL_CHARACTER.test(name)) return 'has a control character in its name';
  if (/[. ]$/.test(name)) return `ends in a ${name.endsWith('.') ? 'dot' : 'space'}`;
  const [device] = DEVICE.exec(name) ?? [];
  return device && `has the name of the device ${device.toUpperCase()}`;
}

/** One such name stops a whole clone or pull on Windows, so it is named on every system. */
export async function checkWindowsNames(store: Store): Promise<Diagnosis[]> {
  const found = new Map<string, Diagnosis>();
  for (const file of await sharedFiles(store)) {
    const names = file.split('/');
    names.forEach((name, depth) => {
      const objection = windowsObjection(name);
      if (!objection) return;
      const path = names.slice(0, depth + 1).join('/');
      const isFolder = path !== file;
      const cure = !isFolder && isNotePath(path) ? 'with sheaf move' : 'in your editor or with git mv';
      const message = `${isFolder ? 'The folder ' : ''}${path} ${objection}, which Windows refuses.`;
      found.set(path, { ...warning(message, `Rename it ${cure}, or a pull on Windows will fail.`), path });
    });
  }
  const all = [...found.values()];
  if (all.length <= MOST_NAMED) return all;
  const rest = `Windows refuses ${counted(all.length - MOST_NAMED, 'more name')}.`;
  return [...all.slice(0, MOST_NAMED), warning(rest, 'Rename those above, and run sheaf doctor again.')];
}

function warning(message: string, hint: string): Diagnosis {
  return { kind: 'windows_name', severity: 'warning', message, hint };
}

/** What git has or would add, hidden folders included. An agent hears only of the notes that it may see. */
async function sharedFiles(store: Store): Promise<string[]> {
  const view = await store.current();
  if (view.isRestricted)
    return view
      .notesAndHeld()
      .map(({ path }) => path)
      .sort();
  const list = (...flags: string[]): Promise<string | undefined> =>
    askGit(store.root, ['ls-files', '-z', ...flags]).catch(() => undefined);
  const [listed, deleted = ''] = await Promise.all([
    list('--cached', '--others', '--exclude-standard'),
    list('--deleted'),
  ]);
  if (listed === undefined) return [...view.tree.paths('note'), ...view.tree.paths('attachment')].sort();
  const gone = new Set(fieldsOf(deleted));
  return fieldsOf(listed)
    .filter((path) => !gone.has(path))
    .sort();
}
