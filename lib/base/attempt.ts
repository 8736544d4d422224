/** What `action` returns, or nothing if it throws. For failures whose cause makes no difference. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
