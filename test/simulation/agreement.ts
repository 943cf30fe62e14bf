import { expect } from "vitest";
import { estimate } from "../../src/analysis/estimate.js";

export const simulate = (model, measure, options) =>
  estimate(model, measure, { seed: 1, threads: 1, precision: 0.1, ...options });

/** Within 4 standard errors, those of the reference included. */
export async function expectAgreement(model, measure, options, truth, truthError = 0) {
  const result = await simulate(model, measure, options);
  const error = Math.hypot((result.upper - result.lower) / 3.92, truth * truthError);
  expect(result.converged, result.warnings[0]).toBe(true);
  expect(Math.abs(result.value - truth) / error, `${measure} is ${result.value}, not ${truth}`).toBeLessThan(4);
  return result;
}

export const exactly = async (model, measure, time) =>
  (await estimate(model, measure, { method: "exact", ...(time && { time }) })).value;
