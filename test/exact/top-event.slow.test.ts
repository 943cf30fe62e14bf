import fc from "fast-check";
import { expect, test } from "vitest";
import { LimitError } from "../../src/core/errors.js";
import { runJob } from "../../src/core/job.js";
import { solveIndependent } from "../../src/exact/independent.js";
import { compileModel } from "../../src/model/compile.js";
import { and, or } from "../../src/model/gates.js";
import type { Gate } from "../../src/model/types.js";
import { answer, expectClose, modelOf, solve, unitsWith } from "./enumeration.js";

test("a chain of 20,000 gates overflows no stack", async () => {
  const depth = 20_000;
  const gates: Record<string, Gate> = { g0: or(["u[1]"]) };
  let want = 0.3;
  for (let level = 1; level < depth; level++) {
    gates[`g${level}`] = (level % 2 ? and : or)([`g${level - 1}`, `u[${level + 1}]`]);
    want = level % 2 ? 0.3 * want : 0.3 + 0.7 * want;
  }
  expectClose(
    await solve(modelOf([{ name: "u", count: depth, probability: 0.3 }], or([`g${depth - 1}`]), { gates })),
    want,
  );
});

/** No variable order helps much with a random graph of pairs. */
function tangle() {
  const picks = fc.sample(fc.noBias(fc.nat(299)), { seed: 1, numRuns: 3000 });
  const pairs = Array.from({ length: 1500 }, (_, i) => and([`u${picks[2 * i]}`, `u${picks[2 * i + 1]}`]));
  return modelOf(unitsWith(new Array(300).fill(0.01)), or(pairs));
}

test("a hard tree is given up when only a quick answer is wanted", async () => {
  await expect(answer(tangle(), "unreliability", undefined, true)).rejects.toThrow(LimitError);
});

test("a hard tree stops at the time limit, and when aborted", async () => {
  const run = (options: object) =>
    runJob("test", options, (job) =>
      solveIndependent(compileModel(tangle()), { measure: "unreliability", onlyIfQuick: false, job }),
    );
  await expect(run({ timeLimit: 0.05 })).rejects.toThrow(/time limit/);
  await expect(run({ signal: AbortSignal.timeout(50) })).rejects.toHaveProperty("name", "TimeoutError");
});

test("a hopeless tree is refused, with what to try instead", async () => {
  await expect(solve(tangle())).rejects.toThrow(/not built after 16000000 steps \(give a time limit/);
}, 120_000);
