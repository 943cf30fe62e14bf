import { describe, expect, it } from "vitest";
import { LimitError } from "../../../src/core/errors.js";
import { lawOf } from "../../../src/distributions/law.js";
import { upPartOf } from "../../../src/exact/markov/first-failure.js";
import { generateChain } from "../../../src/exact/markov/generation/generate.js";
import { compileChain } from "../../../src/exact/markov/solve-written.js";
import { byImplicitStrides } from "../../../src/exact/markov/transient/implicit.js";
import { bySquaring } from "../../../src/exact/markov/transient/squaring.js";
import { byUniformisation } from "../../../src/exact/markov/transient/uniformisation.js";
import { compileModel } from "../../../src/model/compile.js";
import { atLeast } from "../../../src/model/gates.js";
import {
  answer,
  type Description,
  expectClose,
  independentUnits,
  measured,
  numberedChain,
  rate,
  withEffort,
} from "./support.js";

const implicitly: typeof bySquaring = (problem, times, effort) => byImplicitStrides(problem, times, Infinity, effort);
const methods = { uniformisation: byUniformisation, squaring: bySquaring, "implicit strides": implicitly };

function solveBy(method: typeof bySquaring, model: Description, untilFailure: boolean, times: number[]) {
  return withEffort(async (effort) => {
    const chain = await generateChain(compileModel({ format: 1, ...model }), untilFailure, effort);
    const whole = { network: chain, initial: chain.initial, isDown: Float64Array.from(chain.isDown) };
    return method(untilFailure ? upPartOf(chain) : whole, times, effort);
  });
}

const inLine = (length: number, rateOf: (state: number) => number) =>
  Array.from({ length }, (_, state): [number, number, number] => [state, state + 1, rateOf(state)]);

describe.each(Object.entries(methods))("%s", (_, method) => {
  it("keeps the relative accuracy of an unavailability far below 1e-30", async () => {
    const { model, unavailability } = independentUnits([
      [1e-9, 1],
      [1e-8, 0.01],
      [1e-7, 3],
      [1e-9, 0],
      [1e-6, 0.2],
    ]);
    model.components[3].repair = undefined;
    const times = [1e-9, 0.01, 1, 7, 300, 5000];
    expectClose(await solveBy(method, model, false, times), times.map(unavailability));
  });

  it("follows 30 cold spares from the far tail to certain failure", async () => {
    const components = [{ name: "unit", count: 30, active: 1, life: rate(1) }];
    const times = [0.5, 10, 30, 45, 1000];
    const erlang = lawOf({ family: "gamma", shape: 30, scale: 1 });
    const values = await solveBy(method, { components, failsWhen: atLeast(30, ["unit"]) }, true, times);
    expectClose(
      values,
      times.map((time) => erlang.cdf(time)),
    );
  });

  it("goes on after one of two starts has surely failed", async () => {
    const written = numberedChain(
      3,
      [2],
      [
        [0, 2, 1],
        [1, 2, 1e-4],
      ],
    );
    const problem = upPartOf(compileChain({ ...written, initial: { 0: 0.5, 1: 0.5 } }));
    expectClose(await withEffort((effort) => method(problem, [2000], effort)), [1 - 0.5 * Math.exp(-0.2)]);
  });

  it("reaches a time of 1e15 jumps in a chain that soon forgets its start", async () => {
    const components = [{ name: "unit", count: 6, life: rate(1e-3), repair: rate(1) }];
    const model = { components, failsWhen: atLeast(6, ["unit"]) };
    const mean = await measured(model, "mttf");
    expectClose(await solveBy(method, model, true, [mean]), [-Math.expm1(-1)]);
  });

  it("follows a chance that dies away", async () => {
    const chain = compileChain(numberedChain(2, [0], [[0, 1, 1]]));
    const problem = { network: chain, initial: chain.initial, isDown: Float64Array.from(chain.isDown) };
    expectClose(await withEffort((effort) => method(problem, [1, 70], effort)), [Math.exp(-1), Math.exp(-70)]);
  });
});

describe("a stiff chain", () => {
  const decades = Array.from({ length: 16 }, (_, power) => 10 ** (power - 3));

  it("has the same unreliability by squaring as by implicit strides, over fifteen decades", async () => {
    const model: Description = {
      components: [
        { name: "fast", count: 3, active: 2, life: rate(1e-4), repair: rate(0.1), switchover: rate(1e3) },
        { name: "slow", count: 3, life: rate(1e-6), repair: rate(1e-4), coverage: 1 - 1e-9 },
        { name: "lost", life: rate(1e-8) },
      ],
      failsWhen: atLeast(5, ["fast", "slow", "lost"]),
      crews: { count: 2 },
    };
    expectClose(await solveBy(implicitly, model, true, decades), await solveBy(bySquaring, model, true, decades));
  });

  it("is solved when too large for squaring", async () => {
    const rates = Array.from({ length: 11 }, (_, i): [number, number] => [1e-6 * (i + 1), 10 ** (3 - 0.9 * i)]);
    const { model, unavailability } = independentUnits(rates);
    const times = [0, 1e6, 1e12];
    expectClose((await answer(model, "unavailability", times)).values, times.map(unavailability));
  });

  it("is refused rather than smoothed if it may run like a clock, but not if it is reversible", async () => {
    const forth = inLine(3999, () => 1);
    const back = forth.map(([from, to]): [number, number, number] => [to, from, 1e3]);
    const quickly = (transitions: typeof forth) =>
      answer(numberedChain(4000, [1], transitions), "unavailability", [1e9], true);
    await expect(quickly([...forth, [3999, 0, 1]])).rejects.toThrow(LimitError);
    expectClose((await quickly([...forth, ...back])).values, [0.999e-3]);
  });
});
