export interface Change {
  path: string;
  /** Absent to remove the file. */
  bytes?: Buffer;
  /** What the file held when the change was planned. Absent if there must be none. */
  before?: Buffer;
  /** For a removal that is half of a move: where an edit that is saved meanwhile belongs. */
  movedTo?: string;
}

export interface Plan<Result> {
  subject: string;
  changes: Change[];
  result: Result;
  /** The changes discard text, so any of it that git does not have yet is kept first. */
  discards?: boolean;
  warnings?: string[];
}

/** What every write adds to its result. */
export interface Written {
  /** False when the change is on disk but not in git. The warnings say why, and the next write makes it up. */
  committed: boolean;
  warnings: string[];
}
