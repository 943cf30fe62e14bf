import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { generateChain } from "../../../src/exact/markov/generation/generate.js";
import { Recording } from "../../../src/exact/markov/generation/reuse.js";
import { compileModel } from "../../../src/model/compile.js";
import { and, atLeast, consecutive, or } from "../../../src/model/gates.js";
import { type Description, expectClose, independentUnits, measured, rate, withEffort } from "./support.js";

const sometimes = <Value>(...values: Value[]) => fc.constantFrom(undefined, ...values);

/** Functions from six rates to a model. */
const families = fc
  .record({
    own: fc.record({
      active: sometimes(1),
      dormancy: sometimes(0.3),
      coverage: sometimes(0.9),
      load: sometimes({ on: "groupFailures" as const, factors: [1, 1.7] }),
    }),
    phases: fc.constantFrom(1, 1, 2),
    extra: fc.constantFrom("none", "none", "switchover", "inspection", "proof test", "common cause", "unrepaired"),
    failsWhen: fc.constantFrom(
      atLeast(3, ["a", "b"]),
      consecutive(2, ["a", "b"]),
      or([and(["a"]), and(["b"])]),
      and([or(["a"]), or(["b"])]),
    ),
    crews: sometimes(...(["fifo", "listed", "risk"] as const).map((order) => ({ count: 1, order }))),
  })
  .map(({ own, phases, extra, ...rest }) => (rates: number[]): Description => {
    const repair = (value: number) =>
      extra === "unrepaired" ? undefined : ({ family: "gamma", shape: phases, scale: 1 / value } as const);
    const switchover = extra === "switchover" ? rate(rates[4]) : undefined;
    const every = { inspection: rate(rates[5]), "proof test": 10 }[extra as string];
    return {
      components: [
        { name: "a", count: 2, life: rate(rates[0]), repair: repair(rates[1]), switchover, ...own },
        { name: "b", count: 2, life: rate(rates[2]), repair: repair(rates[3]) },
      ],
      inspections: every ? [{ of: ["b"], every }] : [],
      commonCauses: extra === "common cause" ? [{ of: ["b"], beta: 0.1 }] : [],
      ...rest,
    };
  });

// Few distinct values, so that some sets of rates have ties that others lack.
const rateSets = fc.array(fc.constantFrom(0.1, 0.7, 3), { minLength: 6, maxLength: 6 });

async function chainOf(model: Description, untilFailure: boolean) {
  const chain = await withEffort((effort) =>
    generateChain(compileModel({ format: 1, ...model }), untilFailure, effort),
  );
  return JSON.stringify({ ...chain, mayOscillate: chain.mayOscillate(chain) });
}

describe("a chain that differs from an earlier one only in its rates", () => {
  it("is the one that a search finds, to the bit", async () => {
    const replay = vi.spyOn(Recording.prototype, "replay");
    const like = vi.spyOn(Recording, "like");
    const property = fc.asyncProperty(
      families,
      rateSets,
      rateSets,
      fc.boolean(),
      async (modelAt, first, other, ends) => {
        await chainOf(modelAt(first), ends);
        for (const rates of [first.map((value) => 1 / (7 * value)), other]) {
          const found = await chainOf(modelAt(rates), ends);
          like.mockReturnValueOnce(undefined);
          expect(found).toBe(await chainOf(modelAt(rates), ends));
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
    expect(replay.mock.calls.length).toBeGreaterThan(15);
    vi.restoreAllMocks();
  });

  it("follows a model that is changed in place", async () => {
    const { model } = independentUnits([
      [0.1, 2],
      [0.3, 5],
    ]);
    for (const failure of [0.1, 1e-9, 0.3, 2]) {
      Object.assign(model.components[0].life as object, { rate: failure });
      expectClose(await measured(model, "unavailability"), (failure / (failure + 2)) * (0.3 / 5.3), 1e-14);
    }
  });
});
