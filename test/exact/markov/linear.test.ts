import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generateChain } from "../../../src/exact/markov/generation/generate.js";
import { eliminateDensely } from "../../../src/exact/markov/linear/dense.js";
import { denseMean } from "../../../src/exact/markov/linear/dense-mean.js";
import { eliminate } from "../../../src/exact/markov/linear/elimination.js";
import { byExcursions } from "../../../src/exact/markov/linear/excursions.js";
import { type Plan, planElimination } from "../../../src/exact/markov/linear/fill.js";
import { iteration } from "../../../src/exact/markov/linear/iteration.js";
import { findWells } from "../../../src/exact/markov/linear/wells.js";
import { endingAt, exitRates, type Network, NetworkBuilder } from "../../../src/exact/markov/network.js";
import { compileModel } from "../../../src/model/compile.js";
import { atLeast } from "../../../src/model/gates.js";
import { expectClose, independentUnits, measured, numberedChain, rate, withEffort } from "./support.js";

const ones = ({ size }: Network) => new Float64Array(size).fill(1);
const eliminated = (network: Network) =>
  withEffort(async (effort) =>
    (await eliminate((await planElimination(network, effort)) as Plan, effort))(ones(network)),
  );

/** A ring with chords and one leak, whose rates span twelve orders of magnitude. */
const networks = fc.integer({ min: 2, max: 25 }).chain((size) => {
  const anyRate = fc.integer({ min: -9, max: 3 }).map((power) => 1.3 * 10 ** power);
  const row = fc.tuple(anyRate, fc.array(fc.tuple(fc.integer({ min: 1, max: size - 1 }), anyRate), { maxLength: 3 }));
  return fc.tuple(fc.array(row, { minLength: size, maxLength: size }), anyRate).map(([rows, leak]) => {
    const builder = new NetworkBuilder();
    for (const [state, [onward, chords]] of rows.entries()) {
      for (const [ahead, rate] of [[1, onward], ...chords]) builder.add((state + ahead) % size, rate);
      builder.endState(state === 0 ? leak : 0);
    }
    return builder.build();
  });
});

describe("elimination in a full matrix", () => {
  it("agrees with the sparse one", async () => {
    const property = fc.asyncProperty(networks, async (network) => {
      const totals = await withEffort(async (effort) => eliminateDensely(network, effort)?.(ones(network)));
      expectClose(totals ?? [], await eliminated(network), 1e-13);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it("gives the share of time in a state as its stay over its cycle", async () => {
    const property = fc.asyncProperty(networks, async (network) => {
      const ring = { ...network, leak: network.leak.map(() => 0) };
      const last = ring.size - 1;
      const cycle = (await eliminated(endingAt(ring, [last])))[last];
      const isLast = ring.leak.map((_, state) => Number(state === last));
      expectClose(denseMean(ring, isLast) ?? [], 1 / exitRates(ring)[last] / cycle, 1e-13);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe("iteration", () => {
  it("agrees with elimination or gives up, and never settles on a wrong value", async () => {
    const solved = [0, 0];
    const property = fc.asyncProperty(networks, async (network) => {
      const expected = await eliminated(network);
      await withEffort(async (effort) => {
        for (const [i, attempt] of [
          iteration(network, effort),
          byExcursions(network, findWells(network), effort),
        ].entries()) {
          const totals = await attempt(ones(network), effort.used + 3e6);
          if (!totals) continue;
          expectClose(totals, expected, 1e-11);
          solved[i]++;
        }
      });
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
    expect(solved[0]).toBeGreaterThan(30);
    expect(solved[1]).toBeGreaterThan(solved[0]);
  });

  it("sees through a nearly decomposable chain, which excursions then solve", async () => {
    const { model } = independentUnits([
      [1, 100],
      [1e-16, 1e-15],
      [2e-16, 3e-15],
      [1e-3, 10],
    ]);
    await withEffort(async (effort) => {
      const chain = await generateChain(compileModel({ format: 1, ...model }), false, effort);
      const network = endingAt(chain, [chain.isDown.indexOf(1)]);
      expect(await iteration(network, effort)(ones(network), Infinity)).toBeUndefined();
      const totals = await byExcursions(network, findWells(network), effort)(ones(network), Infinity);
      expectClose(totals ?? [], await eliminated(network), 1e-12);
    });
  });
});

describe("the long run of a large chain", () => {
  const spread = (count: number, failure: number, repair: number) =>
    Array.from({ length: count }, (_, i): [number, number] => [failure * (1 + i / 3), repair * (1 + i / 7)]);

  it.each([
    ["rare failures", spread(12, 1e-3, 1)],
    ["frequent failures", spread(12, 1, 1)],
    ["fast and very slow units", [...spread(10, 1, 1e3), ...spread(2, 1e-12, 1e-9)]],
  ])("is accurate with %s", async (_, rates) => {
    const { model, unavailability, mtbf } = independentUnits(rates);
    expectClose(await measured(model, "unavailability"), unavailability(Infinity));
    expectClose(await measured(model, "mtbf"), mtbf);
  });

  it("is in range when the first state has a chance of 2 to the power of −5001", async () => {
    const components = [{ name: "unit", count: 5001, life: rate(1), repair: rate(1) }];
    expectClose(await measured({ components, failsWhen: atLeast(2501, ["unit"]) }, "unavailability"), 0.5);
  });

  it("gives the time for a random walk to cross 20,000 states", async () => {
    const size = 20_000;
    const steps = Array.from({ length: size }, (_, i): [number, number, number][] => [
      [i, i + 1, 1],
      [i + 1, i, 1],
    ]);
    expectClose(await measured(numberedChain(size + 1, [size], steps.flat()), "mttf"), (size * (size + 1)) / 2);
  });
});
