import { useEffect, useState } from 'preact/hooks';
import { type ApiError, request } from './api.ts';
import { useCell } from './cell.ts';
import { revision } from './live.ts';

export interface Data<Result> {
  data?: Result;
  error?: ApiError;
  /** Whether this still answers an earlier path. */
  isStale: boolean;
}

/** How long to wait for the next keystroke, in milliseconds. */
export const TYPING_PAUSE = 80;

/** Reads from the API, and again when files change. The last answer stays until the next, so that nothing flickers. */
export function useData<Result>(path: string | undefined, delay = 0, isPaused = false): Data<Result> {
  const [state, setState] = useState<{ path?: string; data?: Result; error?: ApiError }>({});
  const current = useCell(revision);
  useEffect(() => {
    if (isPaused) return;
    if (!path) return setState({});
    const controller = new AbortController();
    const load = async (): Promise<void> => {
      try {
        const data = await request<Result>(path, { signal: controller.signal });
        if (!controller.signal.aborted) setState({ path, data });
      } catch (error) {
        if (controller.signal.aborted) return;
        setState((last) => ({ path, error: error as ApiError, data: last.path === path ? last.data : undefined }));
      }
    };
    const timer = setTimeout(load, delay);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [path, current, delay, isPaused]);
  return path ? { data: state.data, error: state.error, isStale: state.path !== path } : { isStale: false };
}
