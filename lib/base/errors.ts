export type ErrorCode =
  | 'usage'
  | 'no_vault'
  | 'not_found'
  | 'ambiguous'
  | 'exists'
  | 'conflict'
  | 'invalid'
  | 'too_large'
  | 'unauthorized'
  | 'forbidden'
  | 'rate_limited'
  | 'locked'
  | 'git'
  | 'model'
  | 'io'
  | 'internal';

/** A failure with a stable code, its cause in `message` and its cure in `hint`. */
export class SheafError extends Error {
  override readonly name = 'SheafError';
  readonly code: ErrorCode;
  readonly hint: string;

  constructor(code: ErrorCode, message: string, hint: string) {
    super(message);
    this.code = code;
    this.hint = hint;
  }

  toJSON(): { code: ErrorCode; message: string; hint: string } {
    return { code: this.code, message: this.message, hint: this.hint };
  }
}

const SYSTEM_FAILURES: Record<string, [cause: string, cure: string]> = {
  ENOSPC: ['the disk is full', 'Free some space and try again.'],
  EDQUOT: ['the disk quota is used up', 'Free some space and try again.'],
  EFBIG: ['the system refuses a file of this size', 'Free some space or raise the file size limit.'],
  EROFS: ['the disk is read-only', "Mount it writable. In an agent's sandbox, use Sheaf's MCP tools instead."],
  EACCES: ['permission denied', 'Check the owner and permissions of the file and its folder.'],
  EPERM: ['permission denied', 'Check the permissions, and close programs that hold the file.'],
  EBUSY: ['another program holds it', 'Close that program and try again.'],
  ENOENT: ['no such file or folder', 'Check the path.'],
  ENOTDIR: ['a part of the path is a file, not a folder', 'Choose another path.'],
  EEXIST: ['a file is in the way', 'Choose another path.'],
  EISDIR: ['it is a folder', 'Name a file instead.'],
  ENAMETOOLONG: ['the name is too long', 'Choose a shorter name.'],
};

/** The `code` of a system error, such as ENOENT. */
export function systemCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Gives any failure a cause and a cure. `path` names the file when the system's own name is a temporary one. */
export function toSheafError(error: unknown, path?: string): SheafError {
  if (error instanceof SheafError) return error;
  const known = SYSTEM_FAILURES[systemCode(error) ?? ''];
  if (!known) {
    const fault = new SheafError('internal', messageOf(error), 'This is a fault in Sheaf. SHEAF_DEBUG=1 shows where.');
    return Object.assign(fault, { cause: error });
  }
  const file = path ?? (error as { path?: string }).path;
  return new SheafError('io', file ? `${file}: ${known[0]}.` : `Cannot go on: ${known[0]}.`, known[1]);
}

/** Cause and cure on one line, for a failure that is reported as a warning. */
export function asWarning(error: unknown, path?: string): string {
  const { message, hint } = toSheafError(error, path);
  return `${message} ${hint}`;
}
