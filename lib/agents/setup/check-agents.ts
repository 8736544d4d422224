import { existsSync } from 'node:fs';
import { messageOf, SheafError } from '../../base/errors.ts';
import { counted } from '../../base/strings.ts';
import type { Store } from '../../store/store.ts';
import { readIfPresent } from '../../store/system/files.ts';
import type { Diagnosis, History } from '../../upkeep/doctor/finding.ts';
import { checkHistories } from '../conversations/check-histories.ts';
import { clearHookFailures, hookFailures } from '../hooks/log.ts';
import { shellOf } from './entries.ts';
import { type Agent, knownAgents, placeOf } from './known-agents.ts';
import { type Part, partsOf } from './parts.ts';
import { readRecord } from './record.ts';

interface Subject {
  agent: Agent;
  project?: string;
  part: Part;
  isRecorded: boolean;
}

/** Runs what the agents are set up to run, and looks at their histories. `proved` names each thing that worked. */
export async function checkAgents(
  store: Store,
): Promise<{ found: Diagnosis[]; proved: string[]; histories: History[] }> {
  const { found, histories } = await checkHistories(store);
  found.unshift(...loggedFailures());
  const proved: string[] = [];
  // Most agents start the same server, which is tried once.
  const servers = new Map<string, Promise<number>>();
  for (const subject of subjects()) {
    const { agent, project, part } = subject;
    try {
      const proof = await prove(subject, servers);
      if (proof) proved.push(`${agent.title}: ${proof} (${part.file}).`);
      else if (subject.isRecorded)
        throw new SheafError('not_found', `${part.file} has lost Sheaf's ${part.kind}.`, cureFor(subject));
    } catch (error) {
      const where = { kind: 'agent', path: part.file };
      if (error instanceof SheafError) {
        // Another program's file is not Sheaf's to complain about, unless Sheaf's hooks are in it.
        if (subject.isRecorded || error.code === 'unauthorized')
          found.push({ ...where, severity: 'warning', message: error.message, hint: error.hint });
        continue;
      }
      const what = part.kind === 'server' ? 'server' : 'prompt hook';
      const message = `${agent.title}'s ${what} in ${part.file} does not work: ${messageOf(error)}.`;
      found.push({ ...where, severity: 'error', message, hint: cureFor({ agent, project }) });
    }
  }
  return { found, proved, histories };
}

function cureFor({ agent, project }: Pick<Subject, 'agent' | 'project'>): string {
  return `Run sheaf setup ${agent.name}${project ? ` --project in ${project}` : ''}, with --remove if you no longer want it.`;
}

/** The user's own files, and the projects that set-up recorded. */
function subjects(): Subject[] {
  const { installations } = readRecord();
  return knownAgents()
    .flatMap((agent) => {
      const recorded = installations.filter(
        ({ agent: name, project }) => name === agent.name && (!project || existsSync(project)),
      );
      const known = recorded.flatMap(({ project, parts }) =>
        parts.map((part): Subject => ({ agent, project, part, isRecorded: true })),
      );
      const usual = partsOf(agent, undefined, { node: '', binary: '', vault: '' }, [])
        .filter(({ file }) => !known.some(({ part }) => part.file === file))
        .map((part): Subject => ({ agent, part, isRecorded: false }));
      return [...known, ...usual];
    })
    .filter(({ part }) => part.kind !== 'instructions' && part.kind !== 'skill');
}

function readSettings(file: string): Buffer | undefined {
  try {
    return readIfPresent(file);
  } catch (error) {
    throw new SheafError('io', `${file} cannot be read: ${messageOf(error)}.`, 'Check its owner and permissions.');
  }
}

async function prove(
  { agent, project, part, isRecorded }: Subject,
  servers: Map<string, Promise<number>>,
): Promise<string | undefined> {
  const bytes = readSettings(part.file);
  if (!bytes || !(isRecorded || bytes.includes('sheaf'))) return undefined;
  const { configuredHook, configuredPlugin, configuredServer } = await import('./configured.ts');
  const { probeHook, probeServer } = await import('./probe.ts');
  if (part.kind === 'server') {
    const entry = configuredServer(part, bytes, project !== undefined);
    if (!entry) return undefined;
    const key = JSON.stringify(entry);
    const tools = servers.get(key) ?? probeServer(entry);
    servers.set(key, tools);
    return `the server starts and lists ${counted(await tools, 'tool')}`;
  }
  const line =
    (part.kind === 'hooks' && configuredHook(agent, part, bytes, project !== undefined)) ||
    (part.kind === 'plugin' && configuredPlugin(part, bytes, project !== undefined));
  if (!line) return undefined;
  await probeHook(line, shellOf(agent.hooks ?? 'opencode'));
  if (agent.hooks === 'codex') await assertTrusted(agent, part.file, bytes);
  return 'the prompt hook runs';
}

async function assertTrusted(codex: Agent, file: string, bytes: Buffer): Promise<void> {
  const { skippedByCodex } = await import('./codex-trust.ts');
  const skipped = skippedByCodex(file, bytes, placeOf(codex, 'server') ?? '');
  if (skipped.length === 0) return;
  throw new SheafError(
    'unauthorized',
    `Codex skips Sheaf's hooks for ${skipped.join(', ')} in ${file}: they are not trusted as they are now, or are off.`,
    'Start Codex, and trust them in /hooks.',
  );
}

function loggedFailures(): Diagnosis[] {
  const failures = hookFailures();
  const latest = new Map(failures.map((failure) => [`${failure.event} ${failure.cause}`, failure]));
  return [...latest.values()].map(({ at, event, cause }) => ({
    kind: 'hook',
    severity: 'warning',
    message: `The ${event} hook failed, last at ${at}. ${cause}`,
    hint: 'sheaf doctor --fix clears this log.',
    fix: async () => clearHookFailures(),
  }));
}
