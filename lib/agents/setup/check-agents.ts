import { existsSync } from 'node:fs';
import { messageOf, SheafError } from '../../base/errors.ts';
import { counted } from '../../base/strings.ts';
import { readIfPresent } from '../../store/system/files.ts';
import type { Diagnosis } from '../../upkeep/doctor/finding.ts';
import { clearHookFailures, hookFailures } from '../hooks/log.ts';
import { shellOf } from './entries.ts';
import { type Agent, knownAgents } from './known-agents.ts';
import { type Part, partsOf } from './parts.ts';
import { readRecord } from './record.ts';

interface Subject {
  agent: Agent;
  project?: string;
  part: Part;
  isRecorded: boolean;
}

/** Runs what the agents are set up to run. `proved` has a sentence for each thing that worked. */
export async function checkAgents(): Promise<{ found: Diagnosis[]; proved: string[] }> {
  const found = loggedFailures();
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
        if (subject.isRecorded) found.push({ ...where, severity: 'warning', message: error.message, hint: error.hint });
        continue;
      }
      const what = part.kind === 'server' ? 'server' : 'prompt hook';
      const message = `${agent.title}'s ${what} in ${part.file} does not work: ${messageOf(error)}.`;
      found.push({ ...where, severity: 'error', message, hint: cureFor({ agent, project }) });
    }
  }
  return { found, proved };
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
    .filter(({ part }) => part.kind === 'server' || part.kind === 'hooks');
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
  const { configuredHook, configuredServer } = await import('./configured.ts');
  const { probeHook, probeServer } = await import('./probe.ts');
  if (part.kind === 'server') {
    const entry = configuredServer(part, bytes, project !== undefined);
    if (!entry) return undefined;
    const key = JSON.stringify(entry);
    const tools = servers.get(key) ?? probeServer(entry);
    servers.set(key, tools);
    return `the server starts and lists ${counted(await tools, 'tool')}`;
  }
  const line = part.kind === 'hooks' && configuredHook(agent, part, bytes, project !== undefined);
  if (!line || !agent.hooks) return undefined;
  await probeHook(line, shellOf(agent.hooks));
  return 'the prompt hook runs';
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
