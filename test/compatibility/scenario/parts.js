/** The scripts of this folder. Each starts from a new copy of the made-up vault. */
export const PARTS = ['cli-notes', 'cli-upkeep', 'cli-agents', 'http', 'library', 'mcp', 'adapters'];
