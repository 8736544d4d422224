import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { asWarning, SheafError } from '../../base/errors.ts';
import type { Store } from '../../store/store.ts';
import { findUpward } from '../../store/system/files.ts';
import { binaryPath } from '../../store/system/places.ts';
import { type Action, applyPart } from './apply.ts';
import { type Agent, agentNamed, isInstalled, knownAgents } from './known-agents.ts';
import { formerPartsOf, type Part, partsOf } from './parts.ts';
import { findSkills } from './skills.ts';
import { targetOf, Workspace } from './workspace.ts';

export interface SetupOptions {
  /** Default: all that are installed. */
  agent?: string;
  /** A folder of the project to set up, instead of the user's own files. */
  project?: string;
  dryRun?: boolean;
  /** The script that the agents run. Default: this one. */
  binary?: string;
}

export interface AgentOutcome {
  agent: string;
  title: string;
  changes: { file: string; what: Part['kind']; action: Action }[];
  /** The files that were left alone, and why. */
  problems: string[];
  next?: string;
}

export interface SetupResult {
  ok: boolean;
  dryRun: boolean;
  agents: AgentOutcome[];
  warnings: string[];
}

/** Connects agents to this vault. */
export async function setUp(store: Store, options: SetupOptions = {}): Promise<SetupResult> {
  const { files, skipped } = await findSkills(store);
  const launch = { node: process.execPath, binary: options.binary ?? binaryPath(), vault: store.root };
  const result = run(options, true, (agent, project) => partsOf(agent, project, launch, files));
  result.warnings.push(...skipped);
  const hasPaths = result.agents.some(({ changes }) =>
    changes.some(({ what }) => what === 'server' || what === 'hooks' || what === 'plugin'),
  );
  if (options.project && hasPaths)
    result.warnings.push(
      "The project's server and hook files get this machine's paths, which will not work for others. Keep them out of git, or leave out --project.",
    );
  if (/[\\/]_npx[\\/]/.test(launch.binary))
    result.warnings.push("Sheaf runs from npx's cache, which npm may clear. Install it, then run sheaf setup again.");
  return result;
}

/** Takes Sheaf out of the agents' files. It needs no vault, since that may be gone. */
export function removeSetup(options: SetupOptions = {}): SetupResult {
  return run(options, false, (agent, project) => partsOf(agent, project, { node: '', binary: '', vault: '' }, []));
}

function run(options: SetupOptions, isWanted: boolean, plan: (agent: Agent, project?: string) => Part[]): SetupResult {
  const project = options.project && projectRoot(options.project);
  const dryRun = Boolean(options.dryRun);
  const workspace = new Workspace(dryRun);
  const outcomes = chooseAgents(options.agent, project, isWanted).map((agent) => {
    try {
      return applyAgent(workspace, agent, project, plan(agent, project), isWanted);
    } finally {
      workspace.save();
    }
  });
  // Removal tries every agent, so it names only those that it concerned.
  const agents = outcomes.filter(({ changes, problems }) => isWanted || changes.length + problems.length > 0);
  return { ok: agents.every(({ problems }) => problems.length === 0), dryRun, agents, warnings: [] };
}

function projectRoot(folder: string): string {
  const home = targetOf(homedir());
  const start = targetOf(folder);
  if (start === home)
    throw new SheafError(
      'usage',
      `${folder} is your home folder, not a project.`,
      'Run it in a project, or leave out --project.',
    );
  const root = findUpward(start, (above) => above === home || existsSync(join(above, '.git')));
  return root && root !== home ? root : start;
}

function chooseAgents(name: string | undefined, project: string | undefined, mustBeInstalled: boolean): Agent[] {
  if (name !== undefined) {
    const agent = agentNamed(name);
    if (project && !agent.project)
      throw new SheafError('usage', `${agent.title} has no project settings.`, 'Leave out --project.');
    return [agent];
  }
  const candidates = knownAgents().filter((agent) => !project || agent.project);
  const agents = mustBeInstalled ? candidates.filter(isInstalled) : candidates;
  if (agents.length > 0) return agents;
  throw new SheafError(
    'not_found',
    'No installed agent was found.',
    `Name one: ${candidates.map((agent) => agent.name).join(', ')}.`,
  );
}

function applyAgent(
  workspace: Workspace,
  agent: Agent,
  project: string | undefined,
  planned: Part[],
  isWanted: boolean,
): AgentOutcome {
  const { record } = workspace;
  const earlier = record.installations.find((other) => other.agent === agent.name && other.project === project);
  const others = record.installations.filter((other) => other !== earlier);
  const keyOf = ({ kind, file }: Part): string => `${kind} ${targetOf(file)}`;
  const wanted = isWanted ? planned : [];
  // Agents share some files, which stay until the last of them goes.
  const needed = new Set([...wanted, ...others.flatMap(({ parts }) => parts)].map(keyOf));
  const present = [...formerPartsOf(agent, project), ...planned, ...(earlier?.parts ?? [])];
  const known = new Map(present.map((part) => [keyOf(part), part]));
  const unwanted = [...known.values()].filter((part) => !needed.has(keyOf(part))).reverse();
  const outcome: AgentOutcome = { agent: agent.name, title: agent.title, changes: [], problems: [] };
  const parts = [...wanted];
  for (const part of [...unwanted, ...wanted]) {
    const isAdded = wanted.includes(part);
    try {
      const action = applyPart(workspace, part, isAdded);
      if (action) outcome.changes.push({ file: part.file, what: part.kind, action });
    } catch (error) {
      const isRecorded = earlier?.parts.includes(part);
      // What could not be taken out stays on record for another try. An edited skill has become the user's.
      if (isRecorded && part.kind !== 'skill') parts.push(part);
      const problem = asWarning(error, part.file);
      if (!outcome.problems.includes(problem) && (isAdded || isRecorded || mentionsSheaf(workspace, part)))
        outcome.problems.push(problem);
    }
  }
  record.installations = parts.length > 0 ? [...others, { agent: agent.name, project, parts }] : others;
  if (isWanted && outcome.changes.some(({ what }) => what === 'hooks')) outcome.next = agent.next;
  return outcome;
}

function mentionsSheaf(workspace: Workspace, { file }: Part): boolean {
  try {
    return workspace.read(file)?.includes('sheaf') ?? false;
  } catch {
    return false;
  }
}
