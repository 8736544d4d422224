/** How `sheaf --help` lists the commands. */
export const GROUPS: Record<string, string[]> = {
  Write: ['add', 'edit', 'move', 'remove', 'task', 'import'],
  Find: ['search', 'ask', 'list', 'show', 'links', 'graph', 'feedback', 'eval'],
  Curate: ['review', 'tidy', 'pin', 'retract', 'archive', 'restore'],
  Sync: ['sync', 'history', 'diff', 'verify'],
  Agents: ['setup', 'context', 'session', 'mcp', 'hook'],
  Share: ['serve', 'token', 'build', 'scaffold', 'export'],
  Vault: ['init', 'status', 'config', 'allow', 'doctor', 'index', 'completion'],
};
