import type { Entries } from "../formats/life-data/types.js";
import { findPeak, logExposure, type Peak, peakOf } from "./estimate.js";
import { checkFittable, whyNoShape } from "./existence.js";
import { formOf, isScaleFamily } from "./families.js";
import { whyUnrepresentable } from "./family-fit.js";
import { findMixturePeak } from "./mixture.js";
import type { Settings } from "./options.js";
import { type Sample, sampleOf } from "./sample.js";
import { AcceleratedTest } from "./stress/accelerated.js";
import { Design } from "./stress/design.js";
import { countFailed, lastSeenWorking, type Tally, tally, totalWeight } from "./tally.js";
import { findThresholdPeak } from "./threshold.js";
import type { Family } from "./types.js";

const LOST_BEFORE_ENTRY =
  "its likelihood has no maximum: it rises as ever more units are supposed to have failed before entry";
const FEWEST_TO_ENTER = Math.log(1e-12);

/** One set of lives, ready for any family to be fitted to it. */
export class Search {
  readonly sorted: Tally;
  readonly accelerated: AcceleratedTest | undefined;
  private sample: Sample | undefined;

  constructor(
    data: Entries,
    private readonly settings: Settings,
  ) {
    const { shape, stress, at } = settings;
    this.sorted = tally(data);
    const isBound =
      shape !== undefined && !stress && countFailed(this.sorted) === 0 && lastSeenWorking(this.sorted) > 0;
    if (!isBound) checkFittable(this.sorted);
    this.accelerated = stress && at && new AcceleratedTest(new Design(data, { stress, at }));
  }

  /** The family's estimate, or the reason that it has none. */
  peakOf(family: Family): Peak | string {
    const peak = this.locate(family);
    if (typeof peak === "string") return peak;
    return (hasRunOff(peak) ? LOST_BEFORE_ENTRY : whyUnrepresentable(peak)) ?? peak;
  }

  private locate(family: Family): Peak | string {
    const { sorted, accelerated } = this;
    const shape = family === "weibull" ? this.settings.shape : undefined;
    if (accelerated) {
      return isScaleFamily(family)
        ? accelerated.findPeak(family, shape)
        : "it has no single scale for a law of stress to move";
    }
    this.sample ??= sampleOf(sorted);
    if (this.sample.failed === 0)
      return shape ? weibayesBound(this.sample, shape, this.settings.confidence) : "no unit failed";
    const obstacle = family === "exponential" || shape ? undefined : whyNoShape(sorted);
    if (obstacle) return obstacle;
    if (family === "weibull3") return findThresholdPeak(sorted);
    if (family === "weibullMixture") return findMixturePeak(sorted);
    return (
      findPeak(family, this.sample, shape) ??
      (sorted.entries.at.length > 0 ? LOST_BEFORE_ENTRY : "its likelihood is too flat for the maximum to be located")
    );
  }
}

/** Whether a fit has next to no unit live to the first entry, as on a ridge where only rounding stopped the search. */
function hasRunOff({ sample, member, parameters }: Peak): boolean {
  const isAllLate = totalWeight(sample.entries) > sample.failed + sample.survived - 0.5;
  return isAllLate && Object.keys(parameters).length > 1 && member.logSurvival(sample.entries.at[0]) < FEWEST_TO_ENTER;
}

/** With no failure there is no peak. In its place stands the Weibull under which that had the chance 1 − confidence. */
function weibayesBound(sample: Sample, shape: number, confidence: number): Peak {
  const value = Math.log1p(-confidence);
  const point = [Math.log(-value) - logExposure(sample, shape)];
  return peakOf(formOf("weibull", shape), { point, value, curvatureRoot: [[0]] }, sample, sample);
}
