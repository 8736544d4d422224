import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { documentsIn, filesIn, git, isCanvas, isNote, notesWithTakenId, read } from './files.js';
import { isSecret, markersIn } from './ledger.js';

const CONFLICT_MARKER = /^(?:<{7}|={7}|>{7})/m;
const LEFT_IN_VAULT = /\.tmp$|\.merge_file_|~/;
/** Between two commands, Sheaf has no file in `.git` but the state of its last sync. */
const LEFT_IN_GIT = /\.tmp$|\.lock$|^sheaf-|^sheaf[\\/](?!sync\.json$)/;

/** What a note shows outside its spans. It is written apart from the product's reader, which is under test. */
function openText(text) {
  if (/^private: true$/m.test(text)) return '';
  let depth = 0;
  const isOpen = (part) => {
    if (part === '<private>') depth++;
    if (part === '</private>') depth = Math.max(0, depth - 1);
    return depth === 0;
  };
  return text
    .split(/(<\/?private>)/)
    .filter(isOpen)
    .join(' ');
}

function isValidCanvas(text) {
  try {
    const ids = JSON.parse(text).nodes.map(({ id }) => id);
    return new Set(ids).size === ids.length;
  } catch {
    return false;
  }
}

function problemsOfFile(path, text) {
  const exposed = isNote(path) ? markersIn(openText(text)).filter(isSecret) : [];
  return [
    CONFLICT_MARKER.test(text) && `conflict markers in ${path}`,
    isCanvas(path) && !isValidCanvas(text) && `not a valid canvas: ${path}`,
    exposed.length > 0 && `in the open in ${path}: ${exposed.join(', ')}`,
  ];
}

function problemsOfMachine({ name, root }, head) {
  const leftovers = [
    ...filesIn(root).filter((path) => LEFT_IN_VAULT.test(path)),
    ...readdirSync(join(root, '.git'), { recursive: true })
      .filter((path) => LEFT_IN_GIT.test(path))
      .map((path) => `.git/${path}`),
  ];
  const status = git(root, 'status', '--porcelain=v2', '--branch').split('\n');
  return [
    !status.includes(`# branch.oid ${head}`) && `${name} is not at the remote's commit`,
    status.some((line) => !line.startsWith('#')) && `${name} has uncommitted files`,
    leftovers.length > 0 && `left over on ${name}: ${leftovers.join(', ')}`,
  ];
}

/** What is wrong with machines that have all synced, where the remote is at `head`. */
export function problemsOf(machines, head, ledger) {
  const contents = machines.map(({ root }) => documentsIn(root).map((path) => [path, read(root, path)]));
  const present = new Set(contents[0].flatMap(([, text]) => markersIn(text)));
  const lost = ledger.wanted().filter((marker) => !present.has(marker));
  return [
    lost.length > 0 && `lost: ${lost.join(', ')}`,
    new Set(contents.map((files) => JSON.stringify(files))).size > 1 && 'the clones differ',
    ...notesWithTakenId(machines[0].root).map(({ path }) => `another note has the id of ${path}`),
    ...contents[0].flatMap(([path, text]) => problemsOfFile(path, text)),
    ...machines.flatMap((machine) => problemsOfMachine(machine, head)),
  ].filter(Boolean);
}
