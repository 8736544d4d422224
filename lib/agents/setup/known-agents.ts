import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { statOf } from '../../store/system/files.ts';
import { resolveUserPath } from '../../store/system/places.ts';
import type { HookAgent } from '../hooks/formats.ts';

/** Where an agent looks, relative to its own folder or to the project. Of a list: the first that exists, else the last. */
export type Places = Partial<Record<Place, string | string[]>>;

/** `formerSkills` is where a release put them. */
type Place = 'server' | 'hooks' | 'plugin' | 'instructions' | 'skills' | 'formerSkills';

export interface Agent {
  name: string;
  title: string;
  spellings?: string[];
  /** Its own folder, which exists once it has run. */
  folder: string;
  user: Places;
  project?: Places;
  /** The keys that lead to its servers, if not `mcpServers`. */
  serversKey?: string[];
  serverExtras?: object;
  /** Its `command` is a list that holds the arguments too. */
  hasCommandList?: boolean;
  hooks?: HookAgent;
  /** What the user has yet to do. */
  next?: string;
}

function moved(variable: string): string | undefined {
  const value = process.env[variable];
  return value ? resolveUserPath(value) : undefined;
}

function existing(paths: string[]): string | undefined {
  return paths.find((path) => existsSync(path));
}

/** The table is made on demand, since the environment moves its folders. */
export function knownAgents(): Agent[] {
  const home = homedir();
  const xdg = moved('XDG_CONFIG_HOME') ?? join(home, '.config');
  const roaming = process.platform === 'win32' ? (moved('APPDATA') ?? join(home, 'AppData', 'Roaming')) : undefined;
  const apps = roaming ?? (process.platform === 'darwin' ? join(home, 'Library', 'Application Support') : xdg);
  const storeClaude = join(moved('LOCALAPPDATA') ?? home, 'Packages/Claude_pzs8sxrjxfjjc/LocalCache/Roaming/Claude');
  const gravity = ['config', 'antigravity'].map((name) => join(home, '.gemini', name));
  const windsurf = join(home, '.codeium', 'windsurf');
  const copilot = moved('COPILOT_HOME') ?? join(home, '.copilot');
  const clawFile = moved('OPENCLAW_CONFIG_PATH');
  const claw = moved('OPENCLAW_STATE_DIR') ?? join(moved('OPENCLAW_HOME') ?? home, '.openclaw');
  const github = { instructions: '.github/copilot-instructions.md', skills: '.github/skills' };
  const geminiHome = moved('GEMINI_CLI_HOME') ?? home;
  const sharedSkills = join(home, '.agents', 'skills');
  const opencodeSettings = ['opencode.jsonc', 'opencode.json'];
  const zedRules = ['.rules', '.cursorrules', '.windsurfrules', '.clinerules', github.instructions, 'AGENT.md'];
  const codexInstructions = ['AGENTS.override.md', 'AGENTS.md'];
  return [
    {
      name: 'claude-code',
      title: 'Claude Code',
      folder: moved('CLAUDE_CONFIG_DIR') ?? join(home, '.claude'),
      user: {
        server: join(moved('CLAUDE_CONFIG_DIR') ?? home, '.claude.json'),
        hooks: 'settings.json',
        instructions: 'CLAUDE.md',
        skills: 'skills',
      },
      project: {
        server: '.mcp.json',
        hooks: '.claude/settings.json',
        // A new CLAUDE.md would hide the project's AGENTS.md, so none is ever created.
        instructions: ['CLAUDE.md', '.claude/CLAUDE.md', '.claude/rules/sheaf.md'],
        skills: '.claude/skills',
      },
      hooks: 'claude-code',
    },
    {
      name: 'codex',
      title: 'Codex',
      folder: moved('CODEX_HOME') ?? join(home, '.codex'),
      user: {
        server: 'config.toml',
        hooks: 'hooks.json',
        instructions: codexInstructions,
        skills: sharedSkills,
      },
      project: {
        server: '.codex/config.toml',
        hooks: '.codex/hooks.json',
        instructions: codexInstructions,
        skills: '.agents/skills',
      },
      hooks: 'codex',
      next: 'Codex skips new or changed hooks until you trust them in /hooks.',
    },
    {
      name: 'gemini',
      title: 'Gemini CLI',
      folder: join(geminiHome, '.gemini'),
      user: {
        server: 'settings.json',
        hooks: 'settings.json',
        instructions: 'GEMINI.md',
        // It reads the shared folder as well as its own, and warns of a skill that is in both.
        skills: join(geminiHome, '.agents', 'skills'),
        formerSkills: 'skills',
      },
      project: {
        server: '.gemini/settings.json',
        hooks: '.gemini/settings.json',
        instructions: 'GEMINI.md',
        skills: '.agents/skills',
        formerSkills: '.gemini/skills',
      },
      hooks: 'gemini',
      next: 'With -p, Gemini CLI offers only the tools that you name, as in --allowed-tools mcp_sheaf_recall.',
    },
    {
      name: 'cursor',
      title: 'Cursor',
      folder: join(home, '.cursor'),
      user: { server: 'mcp.json', hooks: 'hooks.json', skills: 'skills' },
      project: {
        server: '.cursor/mcp.json',
        hooks: '.cursor/hooks.json',
        instructions: '.cursor/rules/sheaf.mdc',
        skills: '.cursor/skills',
      },
      serverExtras: { type: 'stdio' },
      hooks: 'cursor',
    },
    {
      name: 'copilot',
      title: 'Copilot CLI',
      spellings: ['github-copilot'],
      folder: copilot,
      user: {
        server: 'mcp-config.json',
        hooks: 'hooks/sheaf.json',
        instructions: 'copilot-instructions.md',
        skills: 'skills',
      },
      project: { server: '.github/mcp.json', hooks: '.github/hooks/sheaf.json', ...github },
      serverExtras: { type: 'local', tools: ['*'] },
      hooks: 'copilot',
    },
    {
      name: 'opencode',
      title: 'OpenCode',
      folder: join(xdg, 'opencode'),
      // It reads only the first instructions that it finds, so a new AGENTS.md would hide the others.
      user: {
        server: opencodeSettings,
        plugin: 'plugins/sheaf.js',
        instructions: ['AGENTS.md', join(home, '.claude', 'CLAUDE.md'), 'AGENTS.md'],
        skills: sharedSkills,
      },
      project: {
        server: opencodeSettings,
        plugin: '.opencode/plugins/sheaf.js',
        instructions: ['AGENTS.md', 'CLAUDE.md', 'CONTEXT.md', 'AGENTS.md'],
        skills: '.agents/skills',
      },
      serversKey: ['mcp'],
      serverExtras: { type: 'local' },
      hasCommandList: true,
    },
    {
      name: 'zed',
      title: 'Zed',
      folder: roaming ? join(roaming, 'Zed') : join(process.platform === 'darwin' ? join(home, '.config') : xdg, 'zed'),
      user: { server: 'settings.json', instructions: 'AGENTS.md', skills: sharedSkills },
      project: {
        server: '.zed/settings.json',
        // It too reads only the first.
        instructions: [...zedRules, 'AGENTS.md', 'CLAUDE.md', 'GEMINI.md', 'AGENTS.md'],
        skills: '.agents/skills',
      },
      serversKey: ['context_servers'],
    },
    {
      name: 'claude-desktop',
      title: 'Claude Desktop',
      folder: existing([storeClaude]) ?? join(apps, 'Claude'),
      user: { server: 'claude_desktop_config.json' },
    },
    {
      name: 'vscode',
      title: 'VS Code',
      spellings: ['code', 'visual-studio-code'],
      folder: join(apps, 'Code', 'User'),
      user: { server: 'mcp.json', skills: sharedSkills },
      project: { server: '.vscode/mcp.json', ...github },
      serversKey: ['servers'],
      serverExtras: { type: 'stdio' },
    },
    {
      name: 'windsurf',
      title: 'Windsurf',
      spellings: ['devin', 'devin-desktop'],
      folder: existing([join(roaming ?? xdg, 'devin')]) ?? windsurf,
      user: { server: 'mcp_config.json', skills: join(windsurf, 'skills') },
      project: { server: '.devin/mcp_config.json', skills: '.windsurf/skills' },
    },
    {
      name: 'antigravity',
      title: 'Antigravity',
      folder: existing(gravity) ?? join(home, '.gemini', 'config'),
      user: { server: 'mcp_config.json', skills: 'skills' },
      project: { server: '.agents/mcp_config.json', skills: '.agents/skills' },
    },
    {
      name: 'openclaw',
      title: 'OpenClaw',
      folder: claw,
      user: { server: clawFile ?? 'openclaw.json', skills: 'skills' },
      serversKey: ['mcp', 'servers'],
    },
  ];
}

/** The file or folder for one of an agent's places: the user's, or that in `project`. */
export function placeOf(agent: Agent, place: keyof Places, project?: string): string | undefined {
  const names = (project ? agent.project : agent.user)?.[place] ?? [];
  const paths = [names].flat().map((name) => resolve(project ?? agent.folder, name));
  // Cline's rules can be a folder.
  const usable = place === 'instructions' ? paths.filter((path) => !statOf(path)?.isDirectory()) : paths;
  return existing(usable) ?? paths.at(-1);
}

export function isInstalled(agent: Agent): boolean {
  if (existsSync(placeOf(agent, 'server') ?? '')) return true;
  // Antigravity keeps its files inside Gemini's folder, which therefore proves nothing by itself.
  const isShared = knownAgents().some(({ folder }) => dirname(folder) === agent.folder && existsSync(folder));
  return existsSync(isShared ? join(agent.folder, 'tmp') : agent.folder);
}

/** `claude`, `Gemini CLI`, `vs-code` and the like, as people type them. */
export function agentNamed(typed: string): Agent {
  const bare = (name: string): string =>
    name
      .toLowerCase()
      .replace(/[\s_-]/g, '')
      .replace(/cli$|(?<=^claude)code$/, '');
  const agents = knownAgents();
  const found = agents.find(({ name, spellings = [] }) => [name, ...spellings].map(bare).includes(bare(typed)));
  if (found) return found;
  throw new SheafError(
    'usage',
    `There is no agent "${typed}".`,
    `Name one of ${agents.map(({ name }) => name).join(', ')}.`,
  );
}
