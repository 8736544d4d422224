import type { Outcome } from '../../capture/conversation/outcomes.ts';

/** A run of any framework, from its start until now. It needs an intent, a turn or a step. */
export interface Trace {
  /** The framework's own id for the run. Without one, the trace cannot be extended. */
  id?: string;
  /** The framework or program. Default: `api`. */
  source?: string;
  /** What the run set out to do. */
  intent?: string;
  project?: string;
  turns?: TraceTurn[];
  steps?: TraceStep[];
  /** The notes that it used, by id, path or title. The id of a pack stands for its notes. */
  notes?: string[];
  /** The id of the run that started this one, or any name of a conversation. */
  parent?: string;
  /** Ends the trace. */
  outcome?: Outcome;
}

export interface TraceTurn {
  role: 'user' | 'assistant';
  text: string;
  /** ISO 8601, or seconds or milliseconds since 1970. */
  time?: string | number;
}

/** One call of a tool. */
export interface TraceStep {
  name: string;
  arguments?: unknown;
  result?: unknown;
  /** Its presence says that the step failed. */
  error?: unknown;
  /** Milliseconds. */
  duration?: number;
  time?: string | number;
}
