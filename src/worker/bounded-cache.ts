/** Keeps the most recently used values that fit a number of bytes. */
export class BoundedCache<Value> {
  private readonly entries = new Map<string, { value: Value; bytes: number }>();

  get(key: string): Value | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.value;
  }

  values(): Value[] {
    return Array.from(this.entries.values(), ({ value }) => value);
  }

  set(key: string, value: Value, bytes: number, limit: number): void {
    this.entries.delete(key);
    this.entries.set(key, { value, bytes });
    let total = [...this.entries.values()].reduce((sum, entry) => sum + entry.bytes, 0);
    for (const [oldest, entry] of this.entries) {
      if (total <= limit) break;
      this.entries.delete(oldest);
      total -= entry.bytes;
    }
  }
}
