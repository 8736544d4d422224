import type * as z from 'zod/mini';
import type { LruCache } from '../../base/lru-cache.ts';
import { estimateTokens } from '../../engine/text/budget.ts';
import type { Store } from '../../store/store.ts';
import type { Vault } from '../vault.ts';

/** Who is calling a tool, and from where. */
export interface Caller {
  store: Store;
  vault: Vault;
  /** The caller's working directory, where it is known. */
  cwd?: string;
  /** What `read_file` has given this caller. */
  filesRead: LruCache<string>;
}

export interface ToolResult {
  /** For a model to read. */
  text: string;
  /** The same, for a program. */
  data: object;
  /** The part of `text` that only renders `data`. Default: `data.text`. */
  rendered?: string;
}

/** A tool for machines, defined once. MCP, HTTP and the framework adapters all read this. */
export interface Tool<Input = never> {
  name: string;
  description: string;
  input: z.ZodMiniType;
  /** `reads` changes nothing, `adds` loses nothing that was written, and `changes` may replace it. */
  effect: 'reads' | 'adds' | 'changes';
  /** The tool as a read-only server offers it, if it has a part that only reads. */
  readOnly?: Tool;
  run(caller: Caller, input: Input): Promise<ToolResult>;
}

export function defineTool<Schema extends z.ZodMiniType>(tool: Tool<z.infer<Schema>> & { input: Schema }): Tool {
  return tool;
}

const DEFAULT_BUDGET = 1500;

/** As many whole items as fit the budget, and a line that says how many did not. */
export function withinBudget<Item>(
  items: Item[],
  render: (item: Item) => string,
  budget: number = DEFAULT_BUDGET,
): { items: Item[]; text: string; rendered: string } {
  const lines: string[] = [];
  let left = budget - 15;
  for (const item of items) {
    const line = render(item);
    left -= estimateTokens(line) + 1;
    if (left < 0) break;
    lines.push(line);
  }
  const more = items.length - lines.length;
  return {
    items: items.slice(0, lines.length),
    rendered: lines.join('\n'),
    text: [...lines, ...(more > 0 ? [`(${more} more; raise the budget)`] : [])].join('\n'),
  };
}

/** The lines of a text from line `from` on that fit the budget. `next` is the line to go on from. */
export function page(text: string, from = 1, budget: number = DEFAULT_BUDGET): { text: string; next?: number } {
  // A very long line counts as several, so that it can be read in pages too.
  const lines = text.match(/[^\n]{1,200}\n?|\n/gu) ?? [];
  const rest = lines.slice(from - 1);
  let left = budget - 20;
  const end = rest.findIndex((line) => {
    left -= estimateTokens(line);
    return left < 0;
  });
  if (end === -1) return { text: rest.join('') };
  const next = from + end;
  const advice = end === 0 ? 'raise the budget and go on' : 'go on';
  return { text: `${rest.slice(0, end).join('')}\n(cut; ${advice} with from: ${next})`, next };
}
