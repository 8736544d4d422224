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
