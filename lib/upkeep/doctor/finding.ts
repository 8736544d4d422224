export interface Finding {
  kind: string;
  /** An error keeps something from working. A warning is worth a look. */
  severity: 'error' | 'warning';
  message: string;
  hint: string;
  path?: string;
  line?: number;
  /** `doctor --fix` mends it. */
  fixable?: boolean;
}

/** A finding, and how to mend it where that is safe. */
export interface Diagnosis extends Omit<Finding, 'fixable'> {
  fix?: () => Promise<unknown>;
}

/** How much of one agent's history on this machine the vault has. */
export interface History {
  agent: string;
  /** `stale`: some of it awaits import. `unreadable`: some of it cannot be read, or its newest transcripts yield nothing. */
  state: 'fresh' | 'stale' | 'unreadable';
  /** In a database, each conversation counts as one. */
  transcripts: number;
  /** Those that are new, or have changed since they were imported. */
  waiting: number;
  unreadable: number;
}
