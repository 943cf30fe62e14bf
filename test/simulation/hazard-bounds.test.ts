import { describe, expect, it } from "vitest";
import { HazardCurve } from "../../src/analysis/life/hazard-curve.js";
import { lawOf } from "../../src/distributions/law.js";
import { gamma, lognormal, mixture, weibull } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { ExposureTable, MOST_EXPOSURE_ERROR } from "../../src/simulation/engine/exposure-table.js";
import { HazardBounds } from "../../src/simulation/engine/hazard-bounds.js";

function randomLife(random, trial) {
  const shape = () => 10 ** (1.6 * random.uniform() - 0.5);
  const parts = [1, 30].map((scale) => ({ weight: 0.5, distribution: weibull({ shape: shape(), scale }) }));
  return [
    weibull({ shape: shape(), scale: 5 }),
    gamma({ shape: shape(), scale: 5 }),
    lognormal({ mu: 0, sigma: shape() / 4 }),
    mixture({ parts }),
    weibull({ shape: shape(), scale: 5, threshold: 3 * random.uniform() }),
  ][trial % 5];
}

describe("the bounds for thinning", () => {
  it("are never below the hazard, on random laws", () => {
    const random = new Random(1, "bounds");
    for (let trial = 0; trial < 50; trial++) {
      const life = randomLife(random, trial);
      const law = lawOf(life);
      const bounds = new HazardBounds(law);
      for (let look = 0; look < 100; look++) {
        const age = law.sample(random);
        expect(law.hazard(age), JSON.stringify(life)).toBeLessThanOrEqual(bounds.bounds[bounds.bandOf(age)]);
      }
    }
  });
});

describe("a table of exposures", () => {
  it("answers most questions, and never by less than its stated share of the truth, on random laws", () => {
    const random = new Random(1, "exposures");
    let answered = 0;
    for (let trial = 0; trial < 50; trial++) {
      const life = randomLife(random, trial);
      const law = lawOf(life);
      const table = new ExposureTable(law);
      for (let look = 0; look < 100; look++) {
        const age = law.sample(random);
        const span = age * 10 ** (-5 * random.uniform());
        const rough = table.exposure(age, span);
        if (Number.isNaN(rough)) continue;
        answered++;
        const truth = law.logSurvival(age) - law.logSurvival(age + span);
        expect(truth, JSON.stringify({ life, age, span })).toBeLessThanOrEqual(MOST_EXPOSURE_ERROR * rough);
      }
    }
    expect(answered).toBeGreaterThan(3500);
  });
});

describe("a hazard curve", () => {
  const piece = (end, value) => ({ end, hazard: { value, lower: value, upper: value } });

  it("through points of a Weibull's is that Weibull's", () => {
    const ends = [0.001, 0.1, 0.5, 1.5];
    const curve = new HazardCurve(ends.map((end, i) => piece(end, end ** 2 - (ends[i - 1] ?? 0) ** 2)));
    expect(curve.meanLife(() => 0)).toBeCloseTo(Math.sqrt(Math.PI) / 2, 5);
    for (const time of [0.02, 0.7, 3]) expect(curve.timeAt(time ** 2)).toBeCloseTo(time, 10);
  });

  it("that starts late and settles is a shifted exponential's", () => {
    const curve = new HazardCurve([piece(2, 0), piece(3, 0.5)], 0.5);
    expect(curve.meanLife(() => 0)).toBeCloseTo(4, 4);
    expect(curve.timeAt(curve.at(2.5))).toBeCloseTo(2.5, 12);
  });
});
