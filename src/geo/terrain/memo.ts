const RETRY_AFTER_MS = 60_000;

/** Gives the value for a key, calling `make` only if it is neither kept nor under way. */
export type Memo<Value> = (key: string, make: () => Promise<Value>) => Promise<Value>;

/** Keeps the last used values that fit `mostBytes`. One that has a `problem` is made again after a minute. */
export function memo<Value>(
  mostBytes: number,
  describe: (value: Value) => { bytes: number; problem?: string },
): Memo<Value> {
  const entries = new Map<string, { value: Promise<Value>; bytes: number; expires: number }>();
  let total = 0;
  const forget = (key: string): void => {
    total -= entries.get(key)?.bytes ?? 0;
    entries.delete(key);
  };
  return async function recall(key, make): Promise<Value> {
    const known = entries.get(key);
    if (known && Date.now() < known.expires) {
      entries.delete(key);
      entries.set(key, known);
      // The job that began it may be aborted, which must not end this one.
      return known.value.catch(() => recall(key, make));
    }
    forget(key);
    const entry = { value: make(), bytes: 0, expires: Infinity };
    entries.set(key, entry);
    try {
      const value = await entry.value;
      const { bytes, problem } = describe(value);
      if (problem) entry.expires = Date.now() + RETRY_AFTER_MS;
      if (entries.get(key) === entry) total += entry.bytes = bytes;
      for (const oldest of entries.keys()) if (total > mostBytes) forget(oldest);
      return value;
    } catch (error) {
      if (entries.get(key) === entry) forget(key);
      throw error;
    }
  };
}
