export const MAX_NOTE_BYTES: number = 10 * 1024 * 1024;
export const MAX_FRONTMATTER_LENGTH: number = 256 * 1024;
export const MAX_FRONTMATTER_DEPTH = 64;
export const MAX_ALIAS_EXPANSIONS = 100;
