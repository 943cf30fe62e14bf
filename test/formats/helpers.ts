import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll } from "vitest";

/** A folder that lasts for one test file, and a way to put files in it. */
export function scratchFolder(): { folder: string; save(name: string, content: string | Buffer): string } {
  const folder = mkdtempSync(join(tmpdir(), "meantime-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return {
    folder,
    save(name, content) {
      writeFileSync(join(folder, name), content);
      return join(folder, name);
    },
  };
}

/** One of the samples, with a few stretches replaced by one of the pieces. */
export function damaged(samples: readonly string[], pieces: readonly string[]): fc.Arbitrary<string> {
  const edit = fc.tuple(fc.nat(10_000), fc.nat(4), fc.constantFrom("", ...pieces));
  return fc.tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 5 })).map(([sample, edits]) =>
    edits.reduce((text, [place, length, piece]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + piece + text.slice(at + length);
    }, sample),
  );
}
