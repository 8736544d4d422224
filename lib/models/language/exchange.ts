import type { ClearedText } from '../../store/gate/cleared.ts';

export interface Message {
  role: 'user' | 'assistant';
  content: ClearedText;
}

export interface Tokens {
  input: number;
  output: number;
}

export interface Call {
  system: ClearedText;
  messages: Message[];
  maxOutputTokens?: number;
  temperature?: number;
  /** Hears each piece of the answer as it comes. */
  onText?: (piece: string) => void;
  signal?: AbortSignal;
}

export interface Reply {
  text: string;
  tokens: Tokens;
  /** The model ran into the cap. */
  isCutShort: boolean;
}
