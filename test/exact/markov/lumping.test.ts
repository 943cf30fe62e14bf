import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { and, atLeast, consecutive, or, xor } from "../../../src/model/gates.js";
import type { Component, Gate } from "../../../src/model/types.js";
import { answer, type Description, expectClose, measured, rate } from "./support.js";

const sometimes = <Value>(...values: Value[]) => fc.constantFrom(undefined, undefined, ...values);

// Few distinct values, so that units of different groups are often alike and risks often tie.
const behaviours = fc.record({
  life: fc.constantFrom(rate(0.1), rate(0.1), rate(0.7)),
  repair: fc.constantFrom(rate(1), rate(1), rate(1), rate(3), undefined),
  active: sometimes(undefined, 1),
  dormancy: sometimes(0.5),
  switchover: sometimes(undefined, undefined, undefined, rate(4)),
  coverage: sometimes(undefined, undefined, 0.8),
  load: sometimes<Component["load"]>(undefined, undefined, { on: "groupFailures", factors: [1, 2, 5] }),
});

const models = fc
  .constantFrom([4], [2, 2], [3, 1], [1, 2, 1], [2, 1, 1])
  .chain((counts) =>
    fc.record({
      components: fc.tuple(...counts.map((count, i) => behaviours.map((rest) => ({ name: `g${i}`, count, ...rest })))),
      picks: fc.subarray([0, 1, 2, 3], { minLength: 1 }),
      k: fc.integer({ min: 1, max: 4 }),
      shape: fc.nat(3),
      crews: fc.record({ count: fc.constantFrom(1, 1, 2), order: fc.constantFrom("fifo", "listed", "risk") }),
      whileDown: fc.constantFrom("continue", "suspend"),
    }),
  )
  .map(({ components, picks, k, shape, ...rest }): Description => {
    const units = components.flatMap(({ name, count }) => Array.from({ length: count }, (_, i) => `${name}[${i + 1}]`));
    const some = picks.map((unit) => units[unit]);
    const shapes = [
      atLeast(k, units),
      or([and(some), atLeast(k, units)]),
      atLeast(k, [...units, ...some]),
      and([xor(some), atLeast(k, units)]),
    ];
    return { components, failsWhen: shapes[shape], ...rest };
  });

/** The same system, with a gate that changes nothing but tells all units apart. */
function unlumped(model: Description): Description {
  const inOrder = consecutive(
    2,
    model.components.map(({ name }) => name),
  );
  return { ...model, failsWhen: or([model.failsWhen, and([model.failsWhen, inOrder])]) };
}

const statesOf = async (model: Description) => Number(/\d+/.exec((await answer(model, "mtbf")).solver));

describe("lumping like units", () => {
  it("changes no measure of a random model", async () => {
    let smaller = 0;
    const property = fc.asyncProperty(models, async (model) => {
      for (const [measure, time] of [
        ["unreliability", 2],
        ["unavailability", 2],
        ["unavailability"],
        ["mttf"],
        ["mtbf"],
      ] as const) {
        expectClose(await measured(model, measure, time), await measured(unlumped(model), measure, time));
      }
      if ((await statesOf(model)) < (await statesOf(unlumped(model)))) smaller++;
    });
    await fc.assert(property, { seed: 1, numRuns: 120 });
    expect(smaller).toBeGreaterThan(40);
  });

  it.each(["fifo", "listed", "risk"] as const)("counts the failures of one group under %s crews", async (order) => {
    const components = [{ name: "unit", count: 500, life: rate(1e-4), repair: rate(1) }];
    expect(await statesOf({ components, failsWhen: atLeast(9, ["unit"]), crews: { count: 2, order } })).toBe(501);
  });

  it("joins like units that are declared one by one", async () => {
    const components = Array.from({ length: 30 }, (_, i) => ({ name: `u${i}`, life: rate(0.01), repair: rate(1) }));
    const failsWhen: Gate = atLeast(
      3,
      components.map(({ name }) => name),
    );
    expect(await statesOf({ components, failsWhen, crews: { count: 1 } })).toBe(31);
  });
});
