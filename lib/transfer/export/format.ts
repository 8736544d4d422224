import { isOutOfSight } from '../../store/index/file-tree.ts';

/** Raised only when an older release would misread an export. New fields need no new version. */
export const FORMAT_VERSION = 1;
export const MANIFEST = 'sheaf-export.json';

/** Whether a path may be in an export: inside the vault, and neither its settings nor a dot file. */
export function isExportable(path: string): boolean {
  const parts = path.split(/[\\/]/);
  return !/^(?:sheaf\.yaml$|[a-z]:[\\/])/i.test(path) && parts.every((part) => part !== '' && !isOutOfSight(part));
}

/** The file that a line of JSON Lines stands for. */
export function bytesOfLine({ base64, frontmatter = '', body }: Record<string, unknown>): Buffer | undefined {
  if (typeof base64 === 'string') return Buffer.from(base64, 'base64');
  return typeof frontmatter === 'string' && typeof body === 'string' ? Buffer.from(frontmatter + body) : undefined;
}
