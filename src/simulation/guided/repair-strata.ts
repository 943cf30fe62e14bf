import type { Law } from "../../distributions/types.js";
import type { Random } from "../../math/random.js";
import type { UnitGroup } from "../engine/unit-group.js";

/** Where the strata begin, in cumulative hazard. The last one has a chance of 4e-18, and no end. */
const EDGES = [0, 0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 6.5, 8, 10, 12, 14.5, 17, 20, 24, 28, 33, 40, Infinity];
const COUNT = EDGES.length - 1;
const CHANCES = Float64Array.from({ length: COUNT }, (_, j) => Math.exp(-EDGES[j]) - Math.exp(-EDGES[j + 1]));

const HIGHEST_POWER = 24;
/** The part of a tilt that uses half the power, in case the full one overshoots. */
const GENTLE_SHARE = 0.2;
/** The importance that a repair which ends too early is still taken to have. */
const IMPORTANCE_IF_SHORT = 1e-6;

/**
 * A repair time's distribution, cut into strata out to its far tail. If m more units must fail during a repair, the
 * danger grows like its length to the power m, so the repairs that matter are far longer than the typical one.
 */
export class RepairStrata {
  /** The likelihood ratio of the latest draw. */
  ratio = 1;
  private readonly lengths: Float64Array;
  private readonly ends: Float64Array;
  private readonly powerMeans = new Float64Array(HIGHEST_POWER + 1);
  private readonly full = new Float64Array(COUNT);
  private readonly gentle = new Float64Array(COUNT);

  /** Past `longest`, a longer repair is taken to be no more dangerous: by then the other units have failed anyway. */
  constructor(
    readonly law: Law,
    longest: number,
  ) {
    this.ends = CHANCES.map((_, j) => law.inverseLogSurvival(-EDGES[j + 1]));
    this.lengths = CHANCES.map((_, j) => {
      const middle = EDGES[j] + Math.min((EDGES[j + 1] - EDGES[j]) / 2, 1.5);
      return Math.min(law.inverseLogSurvival(-middle), longest);
    });
    const scale = this.lengths[COUNT - 1];
    for (let power = 1; power <= HIGHEST_POWER; power++) {
      const moment = CHANCES.reduce((sum, chance, j) => sum + chance * (this.lengths[j] / scale) ** power, 0);
      this.powerMeans[power] = scale * moment ** (1 / power);
    }
  }

  /** The fixed length that is as dangerous as this distribution: the root of its moment of that power. */
  effectiveLength(power: number): number {
    const bounded = Math.max(1, Math.min(HIGHEST_POWER, power));
    const below = Math.min(HIGHEST_POWER - 1, Math.floor(bounded));
    return this.powerMeans[below] + (bounded - below) * (this.powerMeans[below + 1] - this.powerMeans[below]);
  }

  /**
   * Draws a length, and sets `ratio`. A `share` of the draws are tilted by min(length, timeLeft)^power and, if the
   * repair `mustOutlast` the time left, towards those that do.
   */
  draw(random: Random, share: number, power: number, timeLeft: number, mustOutlast: boolean): number {
    const { full, gentle, lengths } = this;
    const scale = Math.min(timeLeft, lengths[COUNT - 1]);
    const fullPower = Math.min(HIGHEST_POWER, Math.round(power));
    let fullSum = 0;
    let gentleSum = 0;
    for (let j = 0; j < COUNT; j++) {
      const length = Math.min(lengths[j], timeLeft) / scale;
      let tilted = mustOutlast && this.ends[j] < timeLeft ? IMPORTANCE_IF_SHORT : 1;
      for (let factor = 0; factor <= fullPower; factor++, tilted *= length) {
        if (factor === fullPower >> 1) gentle[j] = tilted;
        full[j] = tilted;
      }
      fullSum += CHANCES[j] * full[j];
      gentleSum += CHANCES[j] * gentle[j];
    }
    let point = random.uniform();
    let stratum = -1;
    let boost = 1;
    do {
      stratum++;
      boost =
        1 -
        share +
        share * (((1 - GENTLE_SHARE) * full[stratum]) / fullSum + (GENTLE_SHARE * gentle[stratum]) / gentleSum);
      point -= boost * CHANCES[stratum];
    } while (point > 0 && stratum < COUNT - 1);
    this.ratio = 1 / boost;
    const within = Math.log1p(random.uniform() * Math.expm1(EDGES[stratum] - EDGES[stratum + 1]));
    return this.law.inverseLogSurvival(within - EDGES[stratum]);
  }
}

/** By group. */
export function repairStrataOf(groups: UnitGroup[]): (RepairStrata | undefined)[] {
  const lives = groups.flatMap(({ life }) => (life && Number.isFinite(life.mean) ? [Math.log(life.mean)] : []));
  const typicalLife = Math.exp(lives.reduce((sum, life) => sum + life, 0) / Math.max(1, lives.length));
  return groups.map(
    ({ life, repair }) =>
      life && repair && new RepairStrata(repair, Math.max(life.mean, typicalLife, 10 * repair.mean)),
  );
}
