import { describe, expect, it } from "vitest";
import { normalSurvival } from "../../src/math/normal.js";
import { Random } from "../../src/math/random.js";
import { EXPONENTIAL, HALF_NORMAL, LAYERS } from "../../src/math/ziggurat.js";

const DRAWS = 2_000_000;
const BINS = 1000;

describe("random streams", () => {
  it.each([
    ["uniform", (x) => x, 1 - 1e-4],
    ["exponential", (x) => Math.exp(-x), 9],
    ["normal", normalSurvival, 3.9],
  ])("have the %s distribution, far into the tail", (kind, toUniform, farOut) => {
    const random = new Random(1);
    const counts = new Array(BINS).fill(0);
    let beyond = 0;
    for (let i = 0; i < DRAWS; i++) {
      const x = random[kind]();
      counts[Math.floor(toUniform(x) * BINS)]++;
      beyond += x > farOut;
    }
    const chiSquare = counts.reduce((sum, count) => sum + (count - DRAWS / BINS) ** 2 / (DRAWS / BINS), 0);
    expect(Math.abs(chiSquare - (BINS - 1))).toBeLessThan(4 * Math.sqrt(2 * BINS));
    const expected = DRAWS * Math.min(toUniform(farOut), 1 - toUniform(farOut));
    expect(Math.abs(beyond - expected)).toBeLessThan(4 * Math.sqrt(expected));
  });

  it("start afresh when restarted, whatever was drawn before", () => {
    const draw = (random) => [random.normal(), random.uniform(), random.exponential()];
    const used = new Random(5);
    draw(used);
    used.restart(7, "a");
    expect(draw(used)).toEqual(draw(new Random(7, "a")));
    expect(draw(new Random(7, "b"))).not.toEqual(draw(new Random(7, "a")));
  });

  it.each([EXPONENTIAL, HALF_NORMAL])("rest on layers of equal area, the top one included", ({ widths, heights }) => {
    const top = widths[LAYERS - 1] * (1 - heights[LAYERS - 1]);
    expect(top / (widths[0] * heights[1])).toBeCloseTo(1, 9);
  });
});
