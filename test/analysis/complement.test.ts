import { describe, expect, it } from "vitest";
import { availability, reliability, unavailability } from "../../src/analysis/measures.js";
import { sweep } from "../../src/analysis/sweep/sweep.js";
import { summaryOf } from "../../src/display/displayable.js";
import { pairWith } from "../execution/models.js";

const unit = (rate, rest = {}) => ({
  format: 1,
  components: [{ name: "pump", life: { family: "exponential", rate }, ...rest }],
  failsWhen: { gate: "or", of: ["pump"] },
});
const CRUDE = { method: "crude", seed: 1, threads: 1 };

describe("reliability and availability", () => {
  it("keep their digits on whichever side is tiny", async () => {
    expect((await reliability(unit(1), { time: 100 })).value / Math.exp(-100)).toBeCloseTo(1, 12);
    const sure = await reliability(unit(1e-20), { time: 3 });
    expect(sure.complement.value / 3e-20).toBeCloseTo(1, 12);
    expect(summaryOf(sure)).toMatch(/^Reliability at time 3: 1 − 3e-20\n/);
  });

  it("show the nines and the time down in a year", async () => {
    // Each unit is down for 1/101 of the time.
    const summary = summaryOf(await availability(pairWith(0.01)));
    expect(summary).toMatch(/^Long-run availability: 0\.9999019704\n/);
    expect(summary).toMatch(/nines +4\.0\n +down a year +0\.859 hours \(51\.5 min\)/);
  });

  it.each([0.01, 4])("are simulated to the precision of the smaller side, at time %d", async (time) => {
    const { value, lower, upper, converged } = await reliability(unit(1), { ...CRUDE, time, precision: 0.1 });
    const halfWidth = (upper - lower) / 2;
    expect(converged).toBe(true);
    expect(halfWidth).toBeLessThanOrEqual(0.1 * Math.min(value, 1 - value));
    expect(Math.abs(value - Math.exp(-time))).toBeLessThan(2 * halfWidth);
  });

  it("do not converge when no survivor is seen", async () => {
    const result = await reliability(unit(1), { ...CRUDE, time: 50, maxEvents: 1e5 });
    expect(result).toMatchObject({
      value: 0,
      converged: false,
      warnings: [expect.stringContaining("seldom survives")],
    });
  });
});

describe("a mean over time", () => {
  const meanOf = (exposure) => 1 + Math.expm1(-exposure) / exposure;

  it.each([
    [1e-7, "SIL 3"],
    [1e-9, "SIL 4"],
    [1e-4, "below SIL 1"],
  ])("is shown with its SIL band, at a rate of %d", async (rate, band) => {
    const result = await unavailability(unit(rate), { time: 8760, average: true });
    expect(result.value / meanOf(rate * 8760)).toBeCloseTo(1, 7);
    expect(summaryOf(result)).toContain(`  ${band}, by PFDavg alone`);
  });

  it("can be swept, for the measures that have one", async () => {
    const measure = ["availability", "reliability"];
    const rows = await sweep(unit(0.5), { grid: { time: [2] }, measure, average: true, threads: 1 });
    expect(rows).toMatchObject([
      { average: true, value: expect.closeTo(1 - meanOf(1), 9) },
      { average: false, value: expect.closeTo(Math.exp(-1), 9) },
    ]);
  });

  it("needs a time", async () => {
    await expect(unavailability(unit(1), { average: true })).rejects.toThrow("average needs a time");
  });
});
