import type { LogLaw } from "../distributions/fitting.js";
import { maximise } from "../math/maximise.js";
import type { Peak } from "./estimate.js";
import { logLikelihood } from "./likelihood.js";
import { chiSquaredTest } from "./ratio-test.js";
import { rangeOf, type Sample } from "./sample.js";
import { isRightCensoredAtMost, type Points, quantilesOf } from "./tally.js";
import type { GoodnessOfFit } from "./types.js";

const FEWEST_FAILURES = 8;
const FOURTH_KNOT_FROM = 30;
/** A mild pull of the curve toward a straight line, set by simulation so that small samples keep the test's size. */
const STIFFNESS = 0.07;

/**
 * Whether the probability plot is straight: the likelihood ratio of a rising spline on the family's paper to the fitted
 * line, after Royston and Parmar (2002). It holds for any censoring, and allows for the parameters being estimated.
 */
export function goodnessOfFit(peak: Peak, confidence: number): GoodnessOfFit | null {
  const { straight, sample } = onPaper(peak);
  const knots = chooseKnots(sample);
  if (knots.length < 2) return null;
  const bent = ([middle, ...logSlopes]: readonly number[]) =>
    new BentLaw(straight, knots, middle, logSlopes.map(Math.exp));
  const objective = (point: readonly number[]) => logLikelihood(bent(point), sample) - roughness(point.slice(1));
  const line = [knots[knots.length >> 1], ...knots.map(() => 0)];
  const atLine = objective(line);
  if (!Number.isFinite(atLine)) return null;
  const best = maximise(objective, line, { enough: 1e-3 });
  const test = chiSquaredTest(
    2 * (best.value - atLine),
    line.length - Math.min(2, Object.keys(peak.parameters).length),
    confidence,
  );
  return { ...test, largestGap: largestGap(straight, bent(best.point), sample) };
}

/** The sample as heights of the fitted line on probability paper, and the law that those heights then have. */
function onPaper({ member, sample }: Peak): { straight: LogLaw; sample: Sample } {
  const { straight, height } = member.paper();
  const lift = ({ at, weights }: Points): Points => ({ at: at.map(height), weights });
  return {
    straight,
    sample: {
      ...sample,
      failures: lift(sample.failures),
      survivors: lift(sample.survivors),
      leftCensored: lift(sample.leftCensored),
      entries: lift(sample.entries),
      intervals: sample.intervals.map(({ left, right, weight }) => {
        const ends = { left: height(left), right: height(right) };
        // A narrow interval counts by its density. Its width is then a constant factor, but must not round to 0.
        return { ...ends, width: Math.max(ends.right - ends.left, 1e-15), weight };
      }),
    },
  };
}

/** Knots spread over the failures, and few enough that the data determine every slope. */
function chooseKnots(sample: Sample): number[] {
  const { failures, survivors, leftCensored, intervals, failed } = sample;
  const isExact = isRightCensoredAtMost(sample);
  if ((isExact ? failures.at.length : failed) < FEWEST_FAILURES) return [];
  let points = failures;
  if (!isExact) {
    const ends = [...failures.at, ...leftCensored.at, ...intervals.flatMap(({ left, right }) => [left, right])];
    const at = Float64Array.from(new Set([...ends, ...survivors.at.subarray(-1)])).sort();
    points = { at, weights: at.map(() => 1) };
  }
  const count = Math.min(failed < FOURTH_KNOT_FROM ? 3 : 4, points.at.length - 1);
  if (count < 2) return [];
  // The shares are a little off round numbers, so that rounding cannot tip a knot from one point to the next.
  const shares = Array.from({ length: count }, (_, i) => 0.0499 + (0.9003 * i) / (count - 1));
  return [...new Set(quantilesOf(points, shares))];
}

function roughness(logSlopes: readonly number[]): number {
  const mean = logSlopes.reduce((sum, logSlope) => sum + logSlope) / logSlopes.length;
  return STIFFNESS * logSlopes.reduce((sum, logSlope) => sum + (logSlope - mean) ** 2, 0);
}

function largestGap(straight: LogLaw, bent: BentLaw, sample: Sample): number {
  const [least, most] = rangeOf(sample);
  const grid = Array.from({ length: 401 }, (_, i) => Math.max(least, Math.min(most, (i - 300) / 25)));
  return Math.max(...grid.map((z) => Math.abs(Math.exp(straight.logCdf(z)) - Math.exp(bent.logCdf(z)))));
}

/** A law whose probability plot has these slopes at the knots, slopes that change evenly between, and straight ends. */
class BentLaw implements LogLaw {
  private readonly heights: number[];

  constructor(
    private readonly straight: LogLaw,
    private readonly knots: readonly number[],
    middleHeight: number,
    private readonly slopes: readonly number[],
  ) {
    const rises = [0];
    for (let i = 1; i < knots.length; i++) {
      rises.push(rises[i - 1] + ((knots[i] - knots[i - 1]) * (slopes[i] + slopes[i - 1])) / 2);
    }
    this.heights = rises.map((rise) => middleHeight + rise - rises[knots.length >> 1]);
  }

  logDensity(z: number): number {
    return this.straight.logDensity(this.height(z)) + Math.log(this.slope(z, this.knotBefore(z)));
  }

  logSurvival(z: number): number {
    return this.straight.logSurvival(this.height(z));
  }

  logCdf(z: number): number {
    return this.straight.logCdf(this.height(z));
  }

  private knotBefore(z: number): number {
    let knot = this.knots.length - 1;
    while (knot > 0 && z < this.knots[knot]) knot--;
    return knot;
  }

  private slope(z: number, knot: number): number {
    const { knots, slopes } = this;
    if (z <= knots[0] || knot === knots.length - 1) return slopes[knot];
    return slopes[knot] + ((slopes[knot + 1] - slopes[knot]) * (z - knots[knot])) / (knots[knot + 1] - knots[knot]);
  }

  private height(z: number): number {
    const knot = this.knotBefore(z);
    return this.heights[knot] + ((z - this.knots[knot]) * (this.slopes[knot] + this.slope(z, knot))) / 2;
  }
}
