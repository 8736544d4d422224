import type { Command } from 'commander';

type Loader = () => Promise<{ register(program: Command): void }>;

export const COMMANDS: Record<string, Loader> = {
  init: () => import('./commands/init.ts'),
  add: () => import('./commands/add.ts'),
  search: () => import('./commands/search.ts'),
  list: () => import('./commands/list.ts'),
  show: () => import('./commands/show.ts'),
  edit: () => import('./commands/edit.ts'),
  move: () => import('./commands/move.ts'),
  remove: () => import('./commands/remove.ts'),
  links: () => import('./commands/links.ts'),
  history: () => import('./commands/history.ts'),
  restore: () => import('./commands/restore.ts'),
  status: () => import('./commands/status.ts'),
  config: () => import('./commands/config.ts'),
  doctor: () => import('./commands/doctor.ts'),
  build: () => import('./commands/build.ts'),
  scaffold: () => import('./commands/scaffold.ts'),
  retract: () => import('./commands/retract.ts'),
  archive: () => import('./commands/archive.ts'),
  pin: () => import('./commands/pin.ts'),
  sync: () => import('./commands/sync.ts'),
  review: () => import('./commands/review.ts'),
  verify: () => import('./commands/verify.ts'),
  'merge-driver': () => import('./commands/merge-driver.ts'),
  task: () => import('./commands/task.ts'),
  context: () => import('./commands/context.ts'),
  mcp: () => import('./commands/mcp.ts'),
  hook: () => import('./commands/hook.ts'),
  setup: () => import('./commands/setup.ts'),
  session: () => import('./commands/session.ts'),
  feedback: () => import('./commands/feedback.ts'),
  graph: () => import('./commands/graph.ts'),
  index: () => import('./commands/index.ts'),
  eval: () => import('./commands/eval.ts'),
  import: () => import('./commands/import.ts'),
  serve: () => import('./commands/serve.ts'),
  token: () => import('./commands/token.ts'),
  tidy: () => import('./commands/tidy.ts'),
  diff: () => import('./commands/diff.ts'),
};

/** How `sheaf --help` lists them. */
export const GROUPS: Record<string, string[]> = {
  Write: ['add', 'edit', 'move', 'remove', 'restore', 'retract', 'archive', 'pin', 'task', 'import'],
  Find: ['search', 'list', 'show', 'links', 'history', 'feedback', 'graph', 'eval', 'diff'],
  Vault: ['init', 'status', 'config', 'doctor', 'index', 'tidy'],
  Publish: ['build', 'scaffold', 'serve'],
  Trust: ['sync', 'review', 'verify', 'token'],
  Agents: ['setup', 'context', 'session', 'mcp', 'hook'],
};
