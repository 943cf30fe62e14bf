import { expect } from "vitest";
import { scratchFolder } from "../kernel/scratch.js";

/** Of two units in parallel that fail at rate λ = 1 and are repaired at rate μ = 10: (3λ + μ) / 2λ². */
export const PAIR_MTTF = 6.5;

function parallel(count: number, life: object, repair?: object): string {
  const components = [{ name: "pump", count, life, repair }];
  return JSON.stringify({ format: 1, components, failsWhen: { gate: "and", of: ["pump"] } });
}

export const modelFolder = (): string =>
  scratchFolder({
    "pair.json": parallel(2, { family: "exponential", rate: 1 }, { family: "exponential", rate: 10 }),
    "single.json": parallel(1, { family: "weibull", shape: 2, scale: 100 }),
    "sturdy.json": parallel(8, { family: "exponential", rate: 1 }, { family: "exponential", rate: 1000 }),
    "negative.json": parallel(1, { family: "weibull", shape: -2, scale: 100 }),
    "torn.json": '{ "format": 1, "compo',
  });

/** Exit code 2, no output, and one line that gives the cause. */
export function expectRefusal(outcome: { status: unknown; stdout: string; stderr: string }, cause: RegExp): void {
  expect(outcome).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(/^error: .+\n$/) });
  expect(outcome.stderr).toMatch(cause);
}
