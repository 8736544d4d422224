import { attempt } from '../../base/attempt.ts';
import { SheafError } from '../../base/errors.ts';
import { oneLine, shorten } from '../../base/strings.ts';
import { isTemporary } from '../system/files.ts';
import { machineName } from '../system/machine.ts';
import { askGit, askGitForBytes, fieldsOf, git, tryGit } from './git.ts';
import { headCommit } from './head.ts';

export interface FileChange {
  change: 'added' | 'changed' | 'removed' | 'moved';
  path: string;
  /** Where a moved file was. */
  from?: string;
}

export interface Commit {
  rev: string;
  date: string;
  /** git's author. */
  author: string;
  /** Who asked Sheaf for the change. For a commit made outside Sheaf, its author. */
  actor: string;
  /** Sheaf's operation, or `outside`. */
  operation: string;
  subject: string;
  files: FileChange[];
}

/** One operation is one commit, and its trailers name the operation, the actor and the machine. */
export function commitMessage(subject: string, operation: string, actor: string): string {
  const line = (text: string): string => shorten(oneLine(text.replace(/\p{Cc}/gu, ' ')), 100);
  const machine = attempt(machineName);
  const trailers = [
    `Sheaf-Operation: ${operation}`,
    `Sheaf-Actor: ${line(actor)}`,
    machine && `Sheaf-Machine: ${line(machine)}`,
  ];
  return `${line(subject)}\n\n${trailers.filter(Boolean).join('\n')}\n`;
}

const trailer = (key: string): string => `%(trailers:key=${key},valueonly,separator=%x2C)`;
const FORMAT = `%x1e${['%H', '%aI', '%an', trailer('Sheaf-Actor'), trailer('Sheaf-Operation'), '%s'].join('%x1f')}`;
const CHANGES: Record<string, FileChange['change']> = { A: 'added', C: 'added', D: 'removed', R: 'moved' };

/** The vault's commits, newest first. `selection` is what follows the options: revisions, `--`, paths. */
export async function readLog(root: string, selection: string[]): Promise<Commit[]> {
  if (!(await headCommit(root))) return [];
  const options = ['--no-show-signature', '--relative', '--find-renames', '--name-status', '-z', `--format=${FORMAT}`];
  const output = await git(root, ['log', ...options, ...selection]);
  return output.split('\x1e').slice(1).map(parseCommit);
}

function parseCommit(record: string): Commit {
  const [header = '', ...fields] = fieldsOf(record);
  const [rev = '', date = '', author = '', actor, operation, subject = ''] = header.split('\x1f');
  return {
    rev,
    date,
    author,
    actor: actor || author,
    operation: operation || 'outside',
    subject,
    files: parseChanges(fields),
  };
}

/** Reads the fields of `--name-status -z`. */
function parseChanges(fields: string[]): FileChange[] {
  const files: FileChange[] = [];
  for (let at = 0; at + 1 < fields.length; at += 2) {
    const status = fields[at]?.trim().charAt(0) ?? '';
    const from = status === 'R' || status === 'C' ? fields[++at] : undefined;
    files.push({
      change: CHANGES[status] ?? 'changed',
      path: fields[at + 1] ?? '',
      from: status === 'R' ? from : undefined,
    });
  }
  return files;
}

export async function resolveRevision(root: string, revision: string): Promise<string> {
  const found = revision.startsWith('-')
    ? undefined
    : await askGit(root, ['rev-parse', '--quiet', '--verify', `${revision}^{commit}`]);
  if (!found)
    throw new SheafError('not_found', `There is no revision "${revision}".`, 'sheaf history lists the revisions.');
  return found;
}

export async function isAncestor(root: string, earlier: string, later: string): Promise<boolean> {
  return (await tryGit(root, ['merge-base', '--is-ancestor', earlier, later])).code === 0;
}

/** A file of the vault as it was in a revision, through git's filters and line-end conversion. */
export function readAt(root: string, revision: string, path: string): Promise<Buffer | undefined> {
  return askGitForBytes(root, ['cat-file', '--filters', `${revision}:./${path}`]);
}

/** The machine that last changed a file up to `revision`, and when. For a commit that is not Sheaf's, its author. */
export async function originOf(
  top: string,
  revision: string,
  path: string,
): Promise<{ machine: string; time: string }> {
  const format = `--format=%aI%x1f%an%x1f${trailer('Sheaf-Machine')}`;
  const line = await git(top, ['log', '--no-show-signature', '--max-count=1', format, revision, '--', path]);
  const [time = '', author = '', machine] = line.trim().split('\x1f');
  return { machine: machine || author, time };
}

/** The files of the vault that differ from the last commit, new ones included. */
export async function uncommittedFiles(root: string, prefix: string, within: string[] = ['.']): Promise<FileChange[]> {
  const output = await git(root, [
    'status',
    '--porcelain',
    '-z',
    '--untracked-files=all',
    '--no-renames',
    '--',
    ...within,
  ]);
  const files = fieldsOf(output).map((line): [string, FileChange] => {
    const path = line.slice(3 + prefix.length);
    const status = /[AD]/.exec(line.slice(0, 2).replace('?', 'A'))?.[0] ?? '';
    return [path, { path, change: CHANGES[status] ?? 'changed' }];
  });
  return [...new Map(files).values()].filter(({ path }) => !isTemporary(path));
}
