import type { Member } from "../distributions/fitting.js";
import { solveTransposed } from "../math/matrix.js";
import { solveIncreasing } from "../math/roots.js";
import type { Peak, Quantity } from "./estimate.js";

const DIRECTIONS = 8192;
const FIRST_LOOKS = 8;
/** The search for an extreme ends when its neighbours are this close, as a share of its distance from the estimate. */
const FLAT_ENOUGH = 1e-3;
/** Stands for a steepness of 0, as a share of the estimate's. */
const FLATTEST = 1e-12;

/** Whether the confidence region is an interval of levels, or is convex (the gamma's nearly) in level and steepness. */
export function isConvex({ point, sample, coefficients }: Peak): boolean {
  return point.length === 1 || (point.length === 2 && sample.entries.at.length === 0 && !coefficients);
}

/**
 * The point at which twice the fall of the log-likelihood is `radius` squared, along a `unit` vector of standard scores.
 * It is sought within a factor of e to the `reach` of where a quadratic would have it.
 */
export function alongRay(peak: Peak, unit: readonly number[], radius: number, reach: number): number[] {
  const { sample, point, height, heightAt, informationRoot } = peak;
  const steps = solveTransposed(informationRoot, unit);
  const steepnessAxis = isConvex(peak) ? 1 : undefined;
  const at = (logStretch: number) => {
    const distance = radius * Math.exp(logStretch);
    return steps.map(
      (step, axis) =>
        point[axis] + (axis === steepnessAxis ? Math.log(Math.max(FLATTEST, 1 + distance * step)) : distance * step),
    );
  };
  if (peak.isQuadratic) return at(0);
  const excess = (logStretch: number) => Math.log(Math.max(0, 2 * (height - heightAt(at(logStretch)))) / radius ** 2);
  const step = Math.min(0.3, 2 / Math.sqrt(sample.failed));
  const logStretch = solveIncreasing(excess, { start: 0, step, reach, tolerance: 1e-7 });
  return at(Math.max(-reach, Math.min(reach, logStretch)));
}

/** The greatest value of any quantity over a convex region. Points of its rim are kept, so a band of many costs little. */
export function rimExtremes(peak: Peak, radius: number): (quantity: Quantity) => number {
  const rim = new Map<number, [Member, number[]]>();
  const onRim = (direction: number): [Member, number[]] => {
    const known = rim.get(direction);
    if (known) return known;
    const angle = (2 * Math.PI * direction) / DIRECTIONS;
    const point = alongRay(peak, [Math.cos(angle), Math.sin(angle)].slice(0, peak.point.length), radius, 12);
    rim.set(direction, [peak.memberAt(point), point]);
    return onRim(direction);
  };
  return (quantity) => {
    const centre = quantity(peak.member, peak.point);
    const along = (direction: number) => quantity(...onRim((direction + DIRECTIONS) % DIRECTIONS));
    if (peak.point.length === 1) return Math.max(along(0), along(DIRECTIONS / 2));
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
  };
}
