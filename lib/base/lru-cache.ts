/** A map that drops its least recently used entries once their sizes add up to more than its budget. */
export class LruCache<Value> {
  private readonly entries = new Map<string, { value: Value; size: number }>();
  private readonly budget: number;
  private used = 0;

  constructor(budget: number) {
    this.budget = budget;
  }

  get(key: string): Value | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.value;
  }

  set(key: string, value: Value, size = 1): void {
    this.delete(key);
    this.entries.set(key, { value, size });
    this.used += size;
    for (const oldest of this.entries.keys()) {
      if (this.used <= this.budget || oldest === key) break;
      this.delete(oldest);
    }
  }

  delete(key: string): void {
    this.used -= this.entries.get(key)?.size ?? 0;
    this.entries.delete(key);
  }
}
