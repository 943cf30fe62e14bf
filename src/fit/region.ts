import type { Interval } from "../math/interval.js";
import { normalQuantile } from "../math/normal.js";
import type { Random } from "../math/random.js";
import type { Peak, Quantity } from "./estimate.js";
import { folded } from "./fold.js";
import { profileExtremes } from "./profile.js";
import { bartlettFactor } from "./ratio-test.js";
import { alongRay, isConvex, rimExtremes } from "./rim.js";
import { Shifted } from "./shifted.js";

/** A draw goes at most e to this power times as far as a normal one would, where the data set no limit. */
const FURTHEST_DRAW = 2;

/**
 * The members of a family whose likelihood is within a chi-squared limit of the peak. The least and greatest value of
 * any quantity over this region are its profile-likelihood interval, which cannot leave the quantity's range.
 */
export class ConfidenceRegion {
  private readonly score: number;
  private readonly inflation: number;
  private readonly greatest: (quantity: Quantity) => number;

  constructor(
    readonly peak: Peak,
    confidence: number,
    private readonly scaleError = 0,
  ) {
    const { point, sample, parameters, member, memberAt } = peak;
    const hasShape = Object.keys(parameters).length > 1;
    this.inflation = hasShape ? Math.sqrt(peak.bartlett ?? bartlettFactor(sample.failed, point.length)) : 1;
    this.score = -normalQuantile((1 - confidence) / 2);
    const radius = this.score * this.inflation;
    // With no failure, the "peak" is a bound, and the region runs from it to a life without end.
    this.greatest =
      sample.failed === 0
        ? (quantity) => Math.max(quantity(member, point), quantity(memberAt([-Infinity]), [-Infinity]))
        : (isConvex(peak) ? rimExtremes : profileExtremes)(peak, radius);
  }

  /**
   * `quantity` should be on a scale that does not saturate; `convert`, which is monotone, takes it to the user's.
   * `moveBy` is how far the quantity moves when every time is e to the `shift` times as long.
   */
  interval(quantity: Quantity, convert: (value: number) => number, moveBy?: (shift: number) => number): Interval {
    const { member, point } = this.peak;
    const value = quantity(member, point);
    let least = -this.greatest((each, at) => -quantity(each, at));
    let most = this.greatest(quantity);
    if (this.scaleError > 0 && Number.isFinite(value)) {
      const move = moveBy ?? ((shift) => quantity(new Shifted(member, shift), point) - value);
      const moves = [-1, 1].map((side) => move(side * this.score * this.scaleError));
      least = value - Math.hypot(value - least, Math.min(0, ...moves));
      most = value + Math.hypot(most - value, Math.max(0, ...moves));
    }
    const ends = [convert(least), convert(most)];
    return { value: convert(value), lower: Math.min(...ends), upper: Math.max(...ends) };
  }

  /** A random point, which falls inside the region of any confidence about as often as a normal's would. */
  draw(random: Random): number[] {
    const { peak } = this;
    // With no failure, the number expected is exponential.
    if (peak.sample.failed === 0) return [peak.point[0] + Math.log(random.exponential() / -peak.height)];
    const scores = peak.point.map(() => random.normal());
    const length = Math.hypot(...scores);
    const direction = scores.map((score) => score / length);
    const point = alongRay(peak, direction, length * this.inflation, FURTHEST_DRAW);
    return peak.isFolded ? folded(point) : point;
  }
}
