import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkMarkovian } from "../../src/exact/markov/generation/features.js";
import { generateChain } from "../../src/exact/markov/generation/generate.js";
import { compileModel } from "../../src/model/compile.js";
import { and, atLeast, or, priorityAnd, spare } from "../../src/model/gates.js";
import { staticEquivalent } from "../../src/model/static-equivalent.js";
import { answer, expectClose, measured, withEffort } from "../exact/markov/support.js";
import {
  expectEngineToMatchChains,
  expectReductionsToChangeNothing,
  expectWithinError,
  seeds,
  simulatedUnavailability,
} from "./chains.js";
import { erlang, randomDynamicModel, rate } from "./random-models.js";

const references = JSON.parse(readFileSync(new URL("fixtures/reference.json", import.meta.url), "utf8"));
const statesOf = async (model, measure = "mttf") => Number(/\d+/.exec((await answer(model, measure)).solver));

test.each(Object.keys(references))("%s agrees with an independent solver", async (name) => {
  const { model, answers } = references[name];
  for (const { measure, time, value } of answers) expectClose(await measured(model, measure, time), value, 1e-8);
});

test("counting, symmetry and pruning change no answer", async () => {
  expect(await expectReductionsToChangeNothing(seeds(1, 20))).toBeGreaterThan(5);
});

test("the engine agrees with the chain", async () => {
  expect(await expectEngineToMatchChains(seeds(1, 10), 1500)).toBeGreaterThan(7);
});

describe("phases", () => {
  const unit = { name: "u", life: erlang(3, 90), repair: erlang(4, 10) };

  test("give one repaired unit the long run of any renewal process", async () => {
    const model = { components: [unit], failsWhen: or(["u"]) };
    expectClose(await measured(model, "unavailability"), 0.1);
    expectClose(await measured(model, "mtbf"), 100);
    expect(await statesOf(model, "mtbf")).toBe(7);
  });

  test("add up the lives of cold spares", async () => {
    const components = [{ name: "u", count: 3, life: erlang(2, 50) }];
    expectClose(await measured({ components, failsWhen: spare(["u"]) }, "mttf"), 150);
  });

  test("show wear to an inspection only after so many", async () => {
    // Each phase has rate 1, as has the inspection, and only the third can be cut short: m = 2 + 1/2 + m/2.
    const components = [{ name: "u", life: erlang(3, 3), wearShowsAfter: 2 }];
    const inspections = [{ of: ["u"], every: rate(1), renews: true }];
    expectClose(await measured({ components, inspections, failsWhen: or(["u"]) }, "mttf"), 5);
  });

  test.each([{ improvement: 0.5 }, { age: 1 }, { load: { on: "groupFailures", factors: [1, 2] } }])(
    "do not stand for a life with %j",
    async (more) => {
      await expect(measured({ components: [{ ...unit, ...more }], failsWhen: or(["u"]) }, "mttf")).rejects.toThrow(
        "the life of u is gamma",
      );
    },
  );
});

describe("the size of a chain", () => {
  test("grows only with the number of like spares", async () => {
    const components = [{ name: "u", count: 30, life: rate(1), repair: rate(9), dormancy: 0.5 }];
    const asGroup = { components: [{ ...components[0], active: 1 }], failsWhen: and(["u"]) };
    expect(await statesOf({ components, failsWhen: spare(["u"]) })).toBe(31);
    expectClose(await measured({ components, failsWhen: spare(["u"]) }, "mttf"), await measured(asGroup, "mttf"));
  });

  test("counts like subtrees, and forgets the order in those that are settled", async () => {
    const components = ["a", "b"].map((name, i) => ({ name, count: 8, life: rate(1 + i) }));
    const failsWhen = atLeast(
      8,
      seeds(1, 8).map((i) => or([priorityAnd([`a[${i}]`, `b[${i}]`]), priorityAnd([`b[${i}]`, `a[${i}]`])])),
    );
    // Each pair is whole, has lost one or the other, or is down.
    expect(await statesOf({ components, failsWhen })).toBe((11 * 10 * 9) / 6);
  });
});

test("a static equivalent has the answers of its model", async () => {
  let compared = 0;
  for (const seed of seeds(1, 60)) {
    const text = JSON.stringify({ ...randomDynamicModel(seed), restrictions: [], crews: undefined });
    const model = JSON.parse(
      text.replace(/"(priorityAnd|spare)"(,"switchesBack":true)?/g, '"and"').replaceAll("priorityOr", "or"),
    );
    const equivalent = staticEquivalent(compileModel(model));
    if (!equivalent || text.includes("gamma") || equivalent.unitCount > 9) continue;
    expectClose(await measured(equivalent.source, "unavailability", 2), await measured(model, "unavailability", 2));
    compared++;
  }
  expect(compared).toBeGreaterThan(5);
});

/** Steps the chances forward by Euler's method, and applies the jumps at their times. */
function unavailabilityWithJumps(chain, steps, stepSize) {
  const spread = ({ size, start, target, rate }, chances, scale, keeps) => {
    const next = keeps ? chances.slice() : new Float64Array(size);
    for (let state = 0; state < size; state++) {
      for (let edge = start[state]; edge < start[state + 1]; edge++) {
        next[target[edge]] += scale * rate[edge] * chances[state];
        if (keeps) next[state] -= scale * rate[edge] * chances[state];
      }
    }
    return next;
  };
  let chances = chain.initial;
  for (let step = 1; step <= steps; step++) {
    chances = spread(chain, chances, stepSize, true);
    for (const jump of chain.jumps) {
      const since = step - Math.round(jump.first / stepSize);
      if (since >= 0 && since % Math.round(jump.every / stepSize) === 0) chances = spread(jump, chances, 1, false);
    }
  }
  return chances.reduce((sum, chance, state) => sum + chance * chain.isDown[state], 0);
}

test("the engine keeps the calendar that a chain's jumps describe", async () => {
  let compared = 0;
  for (const seed of seeds(1, 12)) {
    const model = randomDynamicModel(seed, { timed: true });
    const compiled = compileModel(model);
    try {
      checkMarkovian(compiled, { measure: "unavailability" }, true);
    } catch {
      continue;
    }
    const chain = await withEffort((effort) => generateChain(compiled, false, effort));
    if (chain.jumps.length === 0 || chain.size > 2000) continue;
    expectWithinError(
      simulatedUnavailability(model, 2, 2000),
      unavailabilityWithJumps(chain, 400, 0.005),
      2000,
      `seed ${seed}`,
    );
    compared++;
  }
  expect(compared).toBeGreaterThan(4);
});
