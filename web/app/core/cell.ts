import { useLayoutEffect, useState } from 'preact/hooks';

/** A value that lives outside any component. */
export class Cell<Value> {
  value: Value;
  readonly listeners = new Set<(value: Value) => void>();

  constructor(value: Value) {
    this.value = value;
  }

  set(value: Value): void {
    this.value = value;
    for (const listener of this.listeners) listener(value);
  }
}

export function useCell<Value>(cell: Cell<Value>): Value {
  const [, setValue] = useState(cell.value);
  useLayoutEffect(() => {
    cell.listeners.add(setValue);
    return () => void cell.listeners.delete(setValue);
  }, [cell]);
  return cell.value;
}
