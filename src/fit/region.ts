import type { Member } from "../distributions/fitting.js";
import type { Interval } from "../math/interval.js";
import { solveTransposed } from "../math/matrix.js";
import { normalQuantile } from "../math/normal.js";
import { solveIncreasing } from "../math/roots.js";
import { memberAt, type Peak } from "./estimate.js";
import { logLikelihood } from "./likelihood.js";
import { bartlettFactor } from "./ratio-test.js";

const DIRECTIONS = 8192;
const FIRST_LOOKS = 8;
/** The search for an extreme ends when its neighbours are this close, as a share of its distance from the estimate. */
const FLAT_ENOUGH = 1e-3;
/** Stands for a steepness of 0, as a share of the estimate's. */
const FLATTEST = 1e-12;
/** With this many distinct intervals the likelihood is costly, and as good as quadratic. */
const QUADRATIC_FROM = 5000;

/**
 * The members of a family whose likelihood is within a chi-squared limit of the peak. The least and greatest value of
 * any quantity over this region are its profile-likelihood interval, which cannot leave the quantity's range.
 */
export class ConfidenceRegion {
  private readonly rim = new Map<number, Member>();
  private readonly radius: number;

  constructor(
    readonly peak: Peak,
    confidence: number,
  ) {
    const factor = peak.family === "exponential" ? 1 : bartlettFactor(peak.sample.failed);
    this.radius = -normalQuantile((1 - confidence) / 2) * Math.sqrt(factor);
  }

  /** `quantity` should be on a scale that does not saturate; `convert`, which is monotone, takes it to the user's. */
  interval(quantity: (member: Member) => number, convert: (value: number) => number): Interval {
    const value = quantity(this.peak.member);
    const ends = [-this.greatest((member) => -quantity(member)), this.greatest(quantity)].map((end) => convert(end));
    return { value: convert(value), lower: Math.min(...ends), upper: Math.max(...ends) };
  }

  private greatest(quantity: (member: Member) => number): number {
    const centre = quantity(this.peak.member);
    const along = (direction: number) => quantity(this.onRim((direction + DIRECTIONS) % DIRECTIONS));
    if (this.peak.family === "exponential") return Math.max(along(0), along(DIRECTIONS / 2));
    let best = 0;
    for (let direction = 0; direction < DIRECTIONS; direction += DIRECTIONS / FIRST_LOOKS) {
      if (along(direction) > along(best)) best = direction;
    }
    for (let turn = DIRECTIONS / FIRST_LOOKS / 2; turn >= 1; turn /= 2) {
      const [before, here, after] = [best - turn, best, best + turn].map(along);
      const fall = 2 * here - before - after;
      if (before > here || after > here) best += before > after ? -turn : turn;
      else if (fall > 0 && fall < FLAT_ENOUGH * (here - centre)) return here + (after - before) ** 2 / (8 * fall);
    }
    return Math.max(along(best), centre);
  }

  private onRim(direction: number): Member {
    const member = this.rim.get(direction) ?? this.findRim((2 * Math.PI * direction) / DIRECTIONS);
    this.rim.set(direction, member);
    return member;
  }

  /** Rays are straight in level and steepness, where the Weibull's and the lognormal's regions are convex. */
  private findRim(angle: number): Member {
    const { family, sample, point, height, informationRoot } = this.peak;
    const unit = [Math.cos(angle), Math.sin(angle)].slice(0, point.length);
    const [levelStep, steepnessStep = 0] = solveTransposed(informationRoot, unit);
    const at = (logStretch: number) => {
      const distance = this.radius * Math.exp(logStretch);
      const steeper = Math.max(FLATTEST, 1 + distance * steepnessStep);
      return memberAt(family, [point[0] + distance * levelStep, (point[1] ?? 0) + Math.log(steeper)]);
    };
    if (sample.intervals.length >= QUADRATIC_FROM) return at(0);
    const excess = (logStretch: number) =>
      Math.log(Math.max(0, 2 * (height - logLikelihood(at(logStretch), sample))) / this.radius ** 2);
    const reach = 12;
    const step = Math.min(0.3, 2 / Math.sqrt(sample.failed));
    const logStretch = solveIncreasing(excess, { start: 0, step, reach, tolerance: 1e-7 });
    return at(Math.max(-reach, Math.min(reach, logStretch)));
  }
}
