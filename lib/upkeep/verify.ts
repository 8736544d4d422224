import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SheafError } from '../base/errors.ts';
import { askGit, git, tryGit } from '../store/git/git.ts';
import { resolveRevision } from '../store/git/log.ts';
import { assertCanSign, keysIn, readSignatures, type Signature, signingKey } from '../store/git/signing.ts';
import type { Store } from '../store/store.ts';
import { readIfPresent, writeAtomically } from '../store/system/files.ts';
import { machineName } from '../store/system/machine.ts';
import { configFolder, resolveUserPath } from '../store/system/places.ts';
import { write } from '../store/write/write.ts';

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
const FSCK_DEADLINE = 30 * 60_000;
const MOST_FSCK_LINES = 20;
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
  await assertCanSign(store.root);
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
  if (options.allow !== undefined) allowKeys(store, options.allow);
  const damage = await damagedObjects(root);
  if (damage) return { ok: false, signing: false, checked: 0, problems: damage, warnings };

  const log = await askGit(root, ['log', '--full-history', '--format=%H', '--', ANNOUNCED]);
  const announcements = log?.split('\n').filter(Boolean) ?? [];
  const isAnnounced = announcements.length > 0;
  const configured = await askGit(root, ['config', '--type=path', 'gpg.ssh.allowedSignersFile']);
  const signersFile = isAnnounced ? trustFile(store) : configured;
  if (!signersFile) return { ok: true, signing: false, checked: 0, problems: [], warnings };
  if (isAnnounced) trust(store, []);
  warnings.push(...newKeyWarnings(store));

  const excused = await commitsUpTo(root, options.after);
  const due = dueForSignature(await readSignatures(root, signersFile), announcements);
  const checked = due.filter(({ rev }) => !excused.has(rev));
  const problems = checked
    .filter(({ state }) => state !== 'G')
    .map(({ rev, state, subject }) => ({
      rev,
      // A subject may give the title of a note that is hidden now.
      message: `${rev.slice(0, 7)} ${store.access.agent ? '' : `"${subject}" `}${FAULTS[state] ?? 'has a bad signature'}`,
    }));
  return { ok: problems.length === 0, signing: due.length > 0, checked: checked.length, problems, warnings };
}

function allowKeys(store: Store, text: string): void {
  const keys = keysIn(text);
  if (keys.length === 0)
    throw new SheafError('usage', 'That is not an Ed25519 public key.', 'Give it as "ssh-ed25519 AAAA…".');
  trust(store, keys);
}

/** What `git fsck` objects to, or nothing if it passes. */
async function damagedObjects(root: string): Promise<VerifyResult['problems'] | undefined> {
  const args = ['fsck', '--full', '--no-dangling', '--no-progress'];
  const { code, stderr, stdout } = await tryGit(root, args, { deadline: FSCK_DEADLINE });
  if (code === 0) return undefined;
  const lines = `${stderr}${stdout}`.trim().split('\n');
  return lines.slice(0, MOST_FSCK_LINES).map((message) => ({ message }));
}

function newKeyWarnings(store: Store): string[] {
  const trusted = keysInFile(trustFile(store));
  return keysInFile(store.fileOf(ANNOUNCED))
    .filter((key) => !trusted.includes(key))
    .map((key) => `A machine has announced a new key. If it is yours: sheaf verify --allow "${key}"`);
}

async function commitsUpTo(root: string, revision: string | undefined): Promise<Set<string>> {
  if (!revision) return new Set();
  const output = await git(root, ['rev-list', await resolveRevision(root, revision)]);
  return new Set(output.split('\n'));
}

/** The commits that announce a key, and all that descend from them. `commits` has parents before their children. */
function dueForSignature(commits: Signature[], announcements: string[]): Signature[] {
  const due = new Set(announcements);
  for (const { rev, state, parents } of commits) {
    // Where the user set signing up with git alone, it began with the first signature.
    const beginsSigning = announcements.length === 0 && state !== 'N';
    if (beginsSigning || parents.some((parent) => due.has(parent))) due.add(rev);
  }
  return commits.filter(({ rev }) => due.has(rev));
}
