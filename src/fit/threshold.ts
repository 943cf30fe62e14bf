import { LogWeibull } from "../distributions/extreme-value.js";
import { FITTED_SCALE, FITTED_SHAPE, type Member, type Paper } from "../distributions/fitting.js";
import { logFactorial } from "../math/gamma.js";
import { maximise } from "../math/maximise.js";
import { isLocated, type Peak, peakOf, startingPoint } from "./estimate.js";
import type { Form } from "./families.js";
import { angleOf, folded, shareAt, shareWithin } from "./fold.js";
import { logLikelihood } from "./likelihood.js";
import { coarsen, type Sample, sampleOf } from "./sample.js";
import { firstSeenFailed, type Tally } from "./tally.js";

/** A threshold's depth is ln(first / (first − threshold)): 0 with no threshold, and Infinity at the first failure. */
const DEPTH_STEP = 0.2;
const DEEPEST = 25;
/** An angle this small is 0 but for rounding. */
const NO_THRESHOLD = 1e-4;
/** Far enough down the paper to stand for a time before the threshold. */
const LOWEST_HEIGHT = -50;

/**
 * The best interior maximum of the three-parameter Weibull, or why there is none. The likelihood grows without limit as
 * the threshold nears the first failure, so the search and the confidence region keep to this side of the dip before that.
 */
export function findThresholdPeak(data: Tally): Peak | string {
  const first = firstSeenFailed(data);
  const sample = sampleOf(data, { origin: first });
  const sketch = coarsen(sample, sample.spread);
  const ridge = followRidge(sketch, data.failures.at[0] === first);
  const isTop = (i: number) =>
    i + 1 < ridge.length && ridge[i].value > ridge[i + 1].value + 1e-9 && !(ridge[i - 1]?.value > ridge[i].value);
  const tops = [...ridge.keys()].filter(isTop).sort((a, b) => ridge[b].value - ridge[a].value);
  for (const index of tops) {
    let dip = index + 1;
    while (ridge[dip + 1]?.value < ridge[dip].value) dip++;
    const form = thresholdForm(sample, first, dip * DEPTH_STEP);
    const climb = (lives: Sample, from: number[]) =>
      maximise((point) => logLikelihood(form.memberAt(point), lives), from);
    const rough = folded(climb(sketch, [...ridge[index].point, angleOf((index || 0.5) / dip)]).point);
    const top = climb(sample, rough);
    if (!isLocated(top) || !(top.point[2] > NO_THRESHOLD)) continue;
    const rivals = ridge.slice(1, dip).map(({ point }, i) => [...point, angleOf((i + 1) / dip)]);
    return { ...peakOf(form, top, sample, sketch), rivals, isFolded: true };
  }
  return tops.includes(0)
    ? "its likelihood is greatest with no threshold, where it is the two-parameter Weibull"
    : "its likelihood has no maximum: it rises as the threshold nears the first failure";
}

/** The best level and ln(shape) at each step of depth. */
function followRidge(sample: Sample, isFirstExact: boolean): { point: number[]; value: number }[] {
  const deepest = Math.min(
    DEEPEST,
    7 + Math.log(sample.failed) - Math.log(Math.min(1, Math.expm1(-sample.origin)) || 1),
  );
  const ridge = [];
  let point = startingPoint("weibull", sample);
  for (let step = 0; step * DEPTH_STEP <= deepest; step++) {
    const member = ([level, logShape]: readonly number[]) => memberAtDepth(sample, level, logShape, step * DEPTH_STEP);
    const top = maximise((nearby) => logLikelihood(member(nearby), sample), point, { enough: 1e-6 });
    ridge.push(top);
    ({ point } = top);
    // Once the shape is below 1, the likelihood can only rise.
    if (isFirstExact && point[1] < 0 && sample.entries.at.length === 0) break;
  }
  return ridge;
}

function memberAtDepth({ origin }: Sample, level: number, logShape: number, depth: number): Member {
  return new ThresholdWeibull(level, Math.exp(logShape), Math.exp(origin - depth) - Math.expm1(origin));
}

function thresholdForm(sample: Sample, first: number, deepest: number): Form {
  const thresholdAt = (angle: number) =>
    angle >= Math.PI / 2 ? first : -first * Math.expm1(-deepest * shareWithin(angle));
  const slope = (threshold: number) => {
    const angle = angleOf(Math.min(1, -Math.log1p(-threshold / first) / deepest));
    return (first - threshold) * deepest * Math.sin(2 * angle);
  };
  return {
    family: "weibull3",
    memberAt: ([level, logShape, angle]) => memberAtDepth(sample, level, logShape, deepest * shareAt(angle)),
    parameters: {
      shape: FITTED_SHAPE,
      scale: FITTED_SCALE,
      threshold: { coordinate: (_, point) => point[2], value: thresholdAt, slope },
    },
    distributionOf: ({ shape, scale, threshold }) => ({ family: "weibull", shape, scale, threshold }),
  };
}

/** A Weibull in the time since a threshold, which lies the share `gap` of the reference time before it. */
class ThresholdWeibull implements Member {
  readonly steepness: number;
  readonly logScale: number;
  private readonly weibull: LogWeibull;
  private readonly logGap: number;

  constructor(
    private readonly level: number,
    readonly shape: number,
    private readonly gap: number,
  ) {
    this.weibull = new LogWeibull(level, shape);
    this.steepness = shape / gap;
    this.logGap = Math.log(gap);
    this.logScale = this.logGap + this.weibull.logScale;
  }

  get logMean(): number {
    return Math.log1p(Math.exp(this.logScale + logFactorial(1 / this.shape)) - this.gap);
  }

  logDensity(y: number): number {
    const since = this.since(y);
    return since > -Infinity ? this.weibull.logDensity(since) + y - since - this.logGap : -Infinity;
  }

  logSurvival(y: number): number {
    return this.weibull.logSurvival(this.since(y));
  }

  logCdf(y: number): number {
    return this.weibull.logCdf(this.since(y));
  }

  logHazard(y: number): number {
    const since = this.since(y);
    return since > -Infinity ? this.weibull.logHazard(since) + y - since - this.logGap : -Infinity;
  }

  paper(): Paper {
    const height = (y: number) => Math.max(LOWEST_HEIGHT, this.level + this.shape * this.since(y));
    return { straight: new LogWeibull(0, 1), height };
  }

  /** ln((time − threshold) / (reference − threshold)). */
  private since(y: number): number {
    return y < -1
      ? Math.log(Math.max(0, Math.exp(y) - (1 - this.gap))) - this.logGap
      : Math.log1p(Math.max(-1, Math.expm1(y) / this.gap));
  }
}
