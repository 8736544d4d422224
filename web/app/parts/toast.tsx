import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { ApiError } from '../core/api.ts';
import { Cell, useCell } from '../core/cell.ts';
import { refresh } from '../core/live.ts';

const message = new Cell<{ text: string; failed?: boolean } | undefined>(undefined);

/** Waits for a write and says how it went. Returns whether it worked. */
export async function report(write: Promise<{ warnings?: string[] }>, success: string): Promise<boolean> {
  try {
    const { warnings = [] } = await write;
    message.set({ text: [success, ...warnings].join(' ') });
    return true;
  } catch (error) {
    message.set({ text: `${(error as ApiError).message} ${(error as ApiError).hint}`, failed: true });
    return false;
  } finally {
    refresh();
  }
}

export function Toast(): VNode {
  const shown = useCell(message);
  useEffect(() => {
    if (!shown) return;
    const timer = setTimeout(() => message.set(undefined), 3000 + shown.text.length * 50);
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <div class="toast" role="status">
      {shown && <p data-failed={shown.failed}>{shown.text}</p>}
    </div>
  );
}
