import { join } from 'node:path';
import { hookEntries, type Launch, type ServerEntry, serverEntry } from './entries.ts';
import { type Agent, placeOf } from './known-agents.ts';

/** One thing that set-up puts into one file. */
export type Part = { file: string } & (
  | { kind: 'server'; key: string[]; entry: ServerEntry; hasCommandList?: boolean }
  | { kind: 'hooks'; entries: Record<string, object>; versioned: boolean }
  | { kind: 'plugin'; launch: Launch }
  | { kind: 'instructions' }
  | { kind: 'skill'; folder: string; source: string; isFormer?: boolean }
);

/** A file of a skill. `path` is relative to the skill's folder, and `source` is where it comes from. */
export interface SkillFile {
  skill: string;
  path: string;
  source: string;
}

export function partsOf(agent: Agent, project: string | undefined, launch: Launch, skills: SkillFile[]): Part[] {
  const parts: Part[] = [];
  const server = placeOf(agent, 'server', project);
  if (server)
    parts.push({
      kind: 'server',
      file: server,
      key: agent.serversKey ?? ['mcpServers'],
      entry: serverEntry(launch, agent.serverExtras),
      hasCommandList: agent.hasCommandList,
    });
  const hooks = placeOf(agent, 'hooks', project);
  if (hooks && agent.hooks) {
    const versioned = agent.hooks === 'cursor' || agent.hooks === 'copilot';
    parts.push({ kind: 'hooks', file: hooks, entries: hookEntries(agent.hooks, launch), versioned });
  }
  const plugin = placeOf(agent, 'plugin', project);
  if (plugin) parts.push({ kind: 'plugin', file: plugin, launch });
  const instructions = placeOf(agent, 'instructions', project);
  if (instructions) parts.push({ kind: 'instructions', file: instructions });
  const root = placeOf(agent, 'skills', project);
  if (root)
    for (const { skill, path, source } of skills)
      parts.push({ kind: 'skill', file: join(root, skill, path), folder: join(root, skill), source });
  return parts;
}

/** What a release wrote and this one does not. A project can hold it without a record on this machine. */
export function formerPartsOf(agent: Agent, project: string | undefined): Part[] {
  const root = placeOf(agent, 'formerSkills', project);
  if (!root) return [];
  const folder = join(root, 'sheaf');
  return [{ kind: 'skill', file: join(folder, 'SKILL.md'), folder, source: '', isFormer: true }];
}
