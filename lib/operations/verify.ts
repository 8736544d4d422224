import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SheafError } from '../errors.ts';
import { askGit, git, tryGit } from '../git/git.ts';
import { resolveRevision } from '../git/log.ts';
import { keysIn, readSignatures, signingKey } from '../git/signing.ts';
import { readIfPresent, writeAtomically } from '../system/files.ts';
import { configFolder, resolveUserPath } from '../system/places.ts';
import { machineName } from '../vault/events.ts';
import type { Store } from '../vault/store.ts';
import { write } from '../vault/write.ts';

export interface VerifyOptions {
  /** First make this machine sign its commits, with `key` or a new one. */
  enableSigning?: boolean;
  key?: string;
  /** First trust this public key on this machine. */
  allow?: string;
  /** Check only the signatures of commits after this one. */
  after?: string;
}

export interface VerifyResult {
  ok: boolean;
  /** Whether the vault signs its commits, and how many signatures were checked. */
  signing: boolean;
  checked: number;
  problems: { rev?: string; message: string }[];
  warnings: string[];
}

/** The keys that machines have announced. It syncs, so whoever can push can add to it. */
const ANNOUNCED = '.sheaf/allowed_signers';
const FAULTS: Record<string, string> = { N: 'is not signed', U: 'is signed by a key that this machine does not allow' };

/** The keys that this machine allows. It never syncs. */
const trustFile = (store: Store): string => join(store.stateFolder(), 'allowed_signers');
const keysInFile = (file: string): string[] => keysIn(readIfPresent(file)?.toString() ?? '');

/** A machine starts by trusting the keys that are announced when it first looks, as ssh trusts a new host. */
function trust(store: Store, added: string[]): void {
  const known = keysInFile(existsSync(trustFile(store)) ? trustFile(store) : store.fileOf(ANNOUNCED));
  writeAtomically(
    trustFile(store),
    [...new Set([...known, ...added])].map((key) => `* namespaces="git" ${key}\n`).join(''),
  );
}

async function enableSigning(store: Store, given: string | undefined): Promise<string[]> {
  const file = given ? resolveUserPath(given) : join(configFolder(), 'signing_key');
  const key = await signingKey(file, !given);
  trust(store, [key]);
  const settings = {
    'gpg.format': 'ssh',
    'user.signingkey': file,
    'gpg.ssh.allowedSignersFile': trustFile(store),
    'commit.gpgsign': 'true',
  };
  for (const [name, value] of Object.entries(settings)) await git(store.root, ['config', '--local', name, value]);
  const { warnings } = await write(store, 'verify', undefined, async () => {
    const before = readIfPresent(store.fileOf(ANNOUNCED));
    const bytes = before?.includes(key) ? before : Buffer.from(`${before ?? ''}${machineName()} ${key}\n`);
    return { subject: 'Sign commits on this machine', changes: [{ path: ANNOUNCED, before, bytes }], result: {} };
  });
  return warnings;
}

/** Checks git's objects and, from where signing began, that an allowed key signed every commit. */
export async function verify(store: Store, options: VerifyOptions = {}): Promise<VerifyResult> {
  const { root } = store;
  store.requireRepository();
  const warnings = options.enableSigning ? await enableSigning(store, options.key) : [];
  if (options.allow !== undefined) {
    if (keysIn(options.allow).length === 0)
      throw new SheafError('usage', 'That is not an Ed25519 public key.', 'Give it as "ssh-ed25519 AAAA…".');
    trust(store, keysIn(options.allow));
  }
  const fsck = await tryGit(root, ['fsck', '--full', '--no-dangling', '--no-progress'], { deadline: 1_800_000 });
  if (fsck.code !== 0) {
    const problems = `${fsck.stderr}${fsck.stdout}`
      .trim()
      .split('\n')
      .slice(0, 20)
      .map((message) => ({ message }));
    return { ok: false, signing: false, checked: 0, problems, warnings };
  }
  const starts =
    (await askGit(root, ['log', '--full-history', '--format=%H', '--', ANNOUNCED]))?.split('\n').filter(Boolean) ?? [];
  const configured = await askGit(root, ['config', '--type=path', 'gpg.ssh.allowedSignersFile']);
  if (starts.length === 0 && !configured) return { ok: true, signing: false, checked: 0, problems: [], warnings };
  if (starts.length > 0) trust(store, []);
  const trusted = keysInFile(trustFile(store));
  for (const key of keysInFile(store.fileOf(ANNOUNCED)).filter((announced) => !trusted.includes(announced))) {
    warnings.push(`A machine has announced a new key. If it is yours: sheaf verify --allow "${key}"`);
  }
  const excused = options.after
    ? (await git(root, ['rev-list', await resolveRevision(root, options.after)])).split('\n')
    : [];
  const due = new Set(starts);
  const commits = (await readSignatures(root, starts.length > 0 ? trustFile(store) : (configured ?? ''))).filter(
    ({ rev, state, parents }) => {
      // Where the user set signing up with git alone, it began with the first signature.
      if (parents.some((parent) => due.has(parent)) || (starts.length === 0 && state !== 'N')) due.add(rev);
      return due.has(rev);
    },
  );
  const skipped = new Set(excused);
  const checked = commits.filter(({ rev }) => !skipped.has(rev));
  const problems = checked
    .filter(({ state }) => state !== 'G')
    .map(({ rev, state, subject }) => ({
      rev,
      message: `${rev.slice(0, 7)} "${subject}" ${FAULTS[state] ?? 'has a bad signature'}`,
    }));
  return { ok: problems.length === 0, signing: commits.length > 0, checked: checked.length, problems, warnings };
}
