type Test = (value: unknown) => boolean;

/** Supplies what PDF.js uses and Node 20 lacks. Whatever the runtime has stays as it is. */
export function supplyPdfBuiltins(): void {
  const iterators: object = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  supply(globalThis, { Iterator: Object.assign(function Iterator() {}, { prototype: iterators }) });
  supply(iterators, {
    filter(this: Iterable<unknown>, test: Test): Iterable<unknown> {
      return [...this].filter(test).values();
    },
    find(this: Iterable<unknown>, test: Test): unknown {
      return [...this].find(test);
    },
    some(this: Iterable<unknown>, test: Test): boolean {
      return [...this].some(test);
    },
  });
  supply(Set.prototype, {
    union(this: Set<unknown>, other: Set<unknown>): Set<unknown> {
      return new Set([...this, ...other.keys()]);
    },
    intersection(this: Set<unknown>, other: Set<unknown>): Set<unknown> {
      return new Set([...this].filter((value) => other.has(value)));
    },
  });
  supply(ArrayBuffer.prototype, {
    transferToFixedLength(this: ArrayBuffer, length: number = this.byteLength): ArrayBuffer {
      const copy = new Uint8Array(length);
      copy.set(new Uint8Array(this).subarray(0, length));
      return copy.buffer;
    },
  });
}

function supply(target: object, members: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(members))
    if (!(name in target)) Object.defineProperty(target, name, { value, writable: true, configurable: true });
}
