import { describe, expect, it } from "vitest";
import { doubtsAbout } from "../../src/execution/stopping.js";
import { Random } from "../../src/math/random.js";
import { assess } from "../../src/simulation/scoring/interval.js";
import { addScore, emptySums, emptyTally, mergeTally } from "../../src/simulation/scoring/tally.js";

const mission = (name) => ({ measure: "unreliability", episode: { kind: "mission", times: [1] }, sampler: { name } });

function tallyOf(scores, lengths = scores.map(() => 1)) {
  const sums = emptySums();
  for (const [i, score] of scores.entries()) addScore(sums, score, lengths[i]);
  const length = lengths.reduce((sum, each) => sum + each, 0);
  const lengthSquares = lengths.reduce((sum, each) => sum + each * each, 0);
  return { ...emptyTally(), replications: scores.length, hits: sums.count, length, lengthSquares, scores: [sums] };
}

const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i));

describe("intervals", () => {
  it("are Wilson's, with the correction for continuity, for a crude mission", () => {
    // Newcombe (1998) gives 0.2535 to 0.3682 for 81 of 263.
    const { lower, upper } = assess(mission("crude"), tallyOf(repeat(263, (i) => +(i < 81))));
    expect([lower, upper].map((x) => x.toFixed(4))).toEqual(["0.2535", "0.3682"]);
  });

  it("are Student's for a few symmetric scores, with the variance raised by its standard error", () => {
    const { value, lower, upper } = assess(mission("forcing"), tallyOf([0.11, 0.12, 0.13, 0.14, 0.15]));
    const varianceOfVariance = 34 / 10 ** 2 - 1 / 5;
    const error = Math.hypot(Math.sqrt(0.00025 / 5), 0.13 / 5) * Math.sqrt(1 + Math.sqrt(varianceOfVariance));
    expect(value).toBeCloseTo(0.13, 12);
    expect(upper - value).toBeCloseTo(value - lower, 9);
    expect(upper - value).toBeCloseTo(2.776445 * error, 5);
  });

  it("cover the mean of skewed scores, and a ratio of means", () => {
    const random = new Random(1);
    const runs = 1000;
    const cycles = { measure: "mtbf", episode: { kind: "cycle" }, sampler: { name: "guided" } };
    let [means, ratios] = [0, 0];
    for (let run = 0; run < runs; run++) {
      const skewed = assess(
        mission("guided"),
        tallyOf(repeat(300, () => 1e-9 * Math.exp(1.2 * random.normal() - 0.72))),
      );
      means += skewed.lower <= 1e-9 && 1e-9 <= skewed.upper;
      const lengths = repeat(300, () => random.exponential());
      const ratio = assess(
        cycles,
        tallyOf(
          lengths.map((length) => 1e-6 * length * random.exponential()),
          lengths,
        ),
      );
      ratios += ratio.lower <= 1e6 && 1e6 <= ratio.upper;
    }
    for (const covered of [means, ratios])
      expect(Math.abs(covered / runs - 0.955)).toBeLessThan(4 * Math.sqrt((0.95 * 0.05) / runs));
  });

  it("give a bound when no failure is seen only where one is valid", () => {
    const nothing = tallyOf(repeat(3000, () => 0));
    expect(assess(mission("crude"), nothing).upper).toBeCloseTo(1 - 0.05 ** (1 / 3000), 12);
    expect(assess(mission("biasing"), nothing)).toMatchObject({ value: 0, lower: 0, upper: 1 });
  });

  it("never have zero width", () => {
    const { lower, upper } = assess(mission("forcing"), tallyOf(repeat(1000, () => 1e-9)));
    expect(upper).toBeGreaterThan(lower);
  });

  it("are the same from merged tallies as from one", () => {
    const scores = repeat(40, (i) => (i % 3) * 0.25);
    const merged = emptyTally();
    for (const part of [scores.slice(0, 15), scores.slice(15)]) mergeTally(merged, tallyOf(part));
    expect(merged).toEqual(tallyOf(scores));
  });
});

describe("the stopping rule", () => {
  const doubts = (scores) =>
    doubtsAbout(mission("guided"), tallyOf(scores), assess(mission("guided"), tallyOf(scores)), 0.05).join();

  it("does not trust a few equal scores", () => {
    expect(doubts(repeat(50, () => 1e-9))).toMatch(/only 50 replications/);
    expect(doubts(repeat(500, () => 1e-9))).toMatch(/only 500 weighted paths/);
  });

  it("does not trust an estimate that rests on one heavy weight", () => {
    expect(doubts([...repeat(5000, () => 1e-9), 1e-6])).toMatch(
      /effective sample size.*makes up 17%.*dominate the variance/,
    );
  });

  it("gives no interval for scores whose squares underflow", () => {
    const scores = repeat(5000, (i) => 1e-200 * (1 + (i % 4)));
    expect(assess(mission("guided"), tallyOf(scores))).toMatchObject({ lower: 0, upper: 1 });
    expect(doubts(scores)).toMatch(/too little to measure/);
  });

  it("trusts many mild scores", () => {
    expect(doubts(repeat(5000, (i) => 1e-9 * (1 + (i % 4))))).toBe("");
  });
});
