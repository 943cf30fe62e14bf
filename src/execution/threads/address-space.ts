import { readFileSync } from "node:fs";

/** A thread reserves about 150 MB at once. The rest is for its heap, and for the other threads' to grow. */
const BYTES_FOR_THREAD = 400e6;

/** Whether so many more threads fit under `ulimit -v`. V8 ends the whole process if one does not, so we must ask first. */
export function hasSpaceForThreads(count: number): boolean {
  const limit = numberIn("/proc/self/limits", /^Max address space\s+(\d+)/m);
  if (limit === undefined) return true;
  const kilobytesUsed = numberIn("/proc/self/status", /^VmSize:\s+(\d+)/m) ?? 0;
  return 1024 * kilobytesUsed + count * BYTES_FOR_THREAD <= limit;
}

function numberIn(path: string, pattern: RegExp): number | undefined {
  try {
    const digits = pattern.exec(readFileSync(path, "latin1"))?.[1];
    return digits === undefined ? undefined : Number(digits);
  } catch {
    // Only Linux has these files.
    return undefined;
  }
}
