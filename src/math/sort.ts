import { endianness } from "node:os";

const HIGH_WORD = endianness() === "LE" ? 1 : 0;
const BUCKETED_FROM = 1000;
const MOST_BUCKET_BITS = 17;
const LONGEST_INSERTION = 64;

/**
 * Positive numbers in rising order. The input may be reordered too. Their leading bits rise with them, so one pass
 * deals them into small buckets; for a million values that is several times quicker than the built-in sort alone.
 */
export function sortPositive(values: Float64Array): Float64Array {
  const { length } = values;
  if (length < BUCKETED_FROM) return values.sort();
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * length);
  const bits = Math.min(MOST_BUCKET_BITS, 33 - Math.clz32(length));
  const { least, shift } = keyRange(words, bits);
  const ends = new Int32Array(2 ** bits + 1);
  for (let i = 0; i < length; i++) ends[((words[2 * i + HIGH_WORD] - least) >> shift) + 1]++;
  for (let bucket = 1; bucket < ends.length; bucket++) ends[bucket] += ends[bucket - 1];
  const sorted = new Float64Array(length);
  for (let i = 0; i < length; i++) sorted[ends[(words[2 * i + HIGH_WORD] - least) >> shift]++] = values[i];
  for (let bucket = 0, start = 0; start < length; start = ends[bucket++]) sortRun(sorted, start, ends[bucket]);
  return sorted;
}

function keyRange(words: Int32Array, bits: number): { least: number; shift: number } {
  let least = words[HIGH_WORD];
  let most = least;
  for (let i = HIGH_WORD; i < words.length; i += 2) {
    least = Math.min(least, words[i]);
    most = Math.max(most, words[i]);
  }
  return { least, shift: Math.max(0, 32 - Math.clz32(most - least) - bits) };
}

function sortRun(values: Float64Array, start: number, end: number): void {
  if (end - start > LONGEST_INSERTION) {
    values.subarray(start, end).sort();
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const value = values[next];
    let place = next;
    for (; place > start && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}
