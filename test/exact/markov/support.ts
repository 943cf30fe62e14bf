import { expect } from "vitest";
import { runJob } from "../../../src/core/job.js";
import { Effort } from "../../../src/exact/markov/effort.js";
import { solveMarkov } from "../../../src/exact/markov/solve.js";
import { solveChain } from "../../../src/exact/markov/solve-written.js";
import { isMarkovChain, type MarkovChain, markovChain } from "../../../src/exact/markov/written.js";
import type { ExactAnswer } from "../../../src/exact/types.js";
import { compileModel } from "../../../src/model/compile.js";
import type { Measure, Model } from "../../../src/model/types.js";

export type Description = Omit<Model, "format">;

export const rate = (value: number) => ({ family: "exponential", rate: value }) as const;

export function answer(
  subject: Description | MarkovChain,
  measure: Measure,
  times?: number[],
  onlyIfQuick = false,
): Promise<ExactAnswer> {
  return runJob(measure, {}, (job) => {
    const question = { measure, times, onlyIfQuick, job };
    return isMarkovChain(subject)
      ? solveChain(subject, question)
      : solveMarkov(compileModel({ format: 1, ...subject }), question);
  });
}

export async function measured(subject: Description | MarkovChain, measure: Measure, time?: number): Promise<number> {
  return (await answer(subject, measure, time === undefined ? undefined : [time])).values[0];
}

export function withEffort<Result>(work: (effort: Effort) => Promise<Result>): Promise<Result> {
  return runJob("test", {}, (job) => work(new Effort(job, false)));
}

export function expectClose(
  actual: number | ArrayLike<number>,
  expected: number | ArrayLike<number>,
  tolerance = 1e-10,
) {
  const [got, wanted] = [actual, expected].map((values) =>
    typeof values === "number" ? [values] : Array.from(values),
  );
  expect(got.length).toBe(wanted.length);
  const errors = wanted.map((value, i) => (got[i] === value ? 0 : Math.abs(got[i] / value - 1)));
  const worst = errors.findIndex((error) => !(error <= tolerance));
  expect(worst < 0 ? "close" : `value ${worst} is ${got[worst]}, not ${wanted[worst]}`).toBe("close");
}

/** A chain of numbered states that starts in state 0. */
export function numberedChain(size: number, down: number[], transitions: [number, number, number][]): MarkovChain {
  return markovChain({
    states: Array.from({ length: size }, (_, state) => String(state)),
    down: down.map(String),
    transitions: transitions.map(([from, to, rate]) => ({ from: String(from), to: String(to), rate })),
  });
}

/** Unlike units with a crew each, in parallel: a chain of 2ⁿ states whose unavailability and MTBF have closed forms. */
export function independentUnits(rates: [failure: number, repair: number][]) {
  const components = rates.map(([failure, repair], i) => ({
    name: `u${i}`,
    life: rate(failure),
    repair: rate(repair),
  }));
  const model: Description = { components, failsWhen: { gate: "and", of: components.map(({ name }) => name) } };
  const unavailability = (time: number) =>
    rates.reduce(
      (all, [failure, repair]) => (-all * failure * Math.expm1(-(failure + repair) * time)) / (failure + repair),
      1,
    );
  const mtbf = 1 / (unavailability(Infinity) * rates.reduce((sum, [, repair]) => sum + repair, 0));
  return { model, unavailability, mtbf };
}
