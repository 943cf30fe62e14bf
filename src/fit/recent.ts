/** Enough for the points of one step of Newton's method. */
const KEPT = 8;

/** A costly function that remembers its last few results, since most of an optimiser's probes leave its argument alone. */
export function recent<Result>(make: (...values: number[]) => Result): (...values: number[]) => Result {
  const known = new Map<string, Result>();
  return (...values) => {
    const key = values.join();
    const result = known.get(key) ?? make(...values);
    known.delete(key);
    known.set(key, result);
    if (known.size > KEPT) known.delete(known.keys().next().value as string);
    return result;
  };
}
