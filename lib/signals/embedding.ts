import type { Signal } from './signal.ts';

export const embedding: Signal = () => new Map();
