import { cholesky, dot, type Matrix, solveTransposed } from "../math/matrix.js";
import { differentiate, maximise } from "../math/maximise.js";
import { solveIncreasing } from "../math/roots.js";
import type { Peak, Quantity } from "./estimate.js";
import { alongRay } from "./rim.js";

/** The strength of the spring that pulls a quantity toward its target, where the likelihood's own is about 1. */
const STIFFNESS = 4;
/** A quantity that follows its target for this many standard errors has no limit. */
const REACH = 200;
/** In standard errors. What is left is made up in proportion. */
const CLOSE_ENOUGH = 0.004;

/**
 * The greatest value of any quantity over a region of any shape. Whatever maximises the likelihood, less a spring that
 * pulls the quantity toward a target, lies on the quantity's profile. So the target moves out until that point is on
 * the rim, and the search follows a ridge however it curves.
 */
export function profileExtremes(peak: Peak, radius: number): (quantity: Quantity) => number {
  const root = boundedRoot(peak.informationRoot);
  const scoreOf = (height: number) => Math.sqrt(Math.max(0, 2 * (peak.height - height)));
  const starts = [peak.point, ...(peak.rivals ?? []).filter((point) => scoreOf(peak.heightAt(point)) < radius)];
  const origin = peak.point.map(() => 0);
  const compass = () =>
    origin.flatMap((_, axis) => [-1, 1].map((side) => alongRay(peak, origin.with(axis, side), 0.9 * radius, 2)));

  return (quantity) => {
    const measure = (point: readonly number[]) => quantity(peak.memberAt(point), point);
    let start = bestOf(starts, measure);
    if (measure(start) === -Infinity) start = bestOf(compass(), measure);
    const first = measure(start);
    // A step is measured in standard errors.
    const pointAt = (step: readonly number[]) => solveTransposed(root, step).map((move, axis) => start[axis] + move);
    const { gradient } = differentiate((step) => measure(pointAt(step)), origin);
    const error = Math.hypot(...gradient);
    if (!(error > 0 && error < Infinity)) return first;
    const room = radius - scoreOf(peak.heightAt(start));
    const straight = gradient.map((slope) => (room * slope) / error);
    if (peak.isQuadratic) return Math.max(first, measure(pointAt(straight)));

    const firstTarget = room * (1 + 1 / STIFFNESS);
    let [last, lastTarget, inside] = [straight, firstTarget, origin];
    let furthest = 0;
    let found: number | undefined;
    const visit = (step: readonly number[]) => {
      const point = pointAt(step);
      const [height, gain] = [peak.heightAt(point), (measure(point) - first) / error];
      if (scoreOf(height) <= radius && gain > furthest) furthest = gain;
      return { height, gain };
    };
    const excess = (target: number): number => {
      const objective = (step: readonly number[]) => {
        const { height, gain } = visit(step);
        return height - peak.height - (STIFFNESS * (gain - target) ** 2) / 2;
      };
      const guesses = [inside, last, last.map((move) => (move * target) / lastTarget)];
      last = maximise(objective, bestOf(guesses, objective), { unit: 3, enough: 1e-4, mostSteps: 40 }).point;
      lastTarget = target;
      if (furthest === Infinity) return 0;
      const { height, gain } = visit(last);
      const over = scoreOf(height) - radius;
      if (over < 0) inside = last;
      if (Math.abs(over) > CLOSE_ENOUGH) return over;
      found = gain * (1 - over / radius);
      return 0;
    };
    const target = solveIncreasing(excess, { start: firstTarget, step: room / 4, reach: REACH, tolerance: 1e-3 });
    return target === Infinity && furthest > REACH / 2 ? Infinity : first + error * Math.max(furthest, found ?? 0);
  };
}

/** The root of the information plus 1, so that no standard error is a long way in coordinates. */
function boundedRoot(root: Matrix): Matrix {
  return (
    cholesky(
      root.map((row) => root.map((other) => dot(row, other))),
      1,
    ) ?? root
  );
}

function bestOf(points: number[][], measure: (point: number[]) => number): number[] {
  const values = points.map(measure);
  return points[values.reduce((best, value, i) => (value > values[best] ? i : best), 0)];
}
