import { cholesky, dot, type Matrix, solveLower, solveTransposed, zeros } from "./matrix.js";

type Objective = (point: readonly number[]) => number;

const DIFFERENCE_STEP = 1e-3;
const LONGEST_STEP = 2;
const MOST_STEPS = 300;

export interface Search {
  /** The distance over which the function bends. Default 1. */
  unit?: number;
  /** For when only the value matters: stop after a step that promised to gain less than this. */
  enough?: number;
  mostSteps?: number;
}

export interface Maximum {
  point: number[];
  value: number;
  /** The Cholesky factor of minus the Hessian. Undefined if no strict maximum was reached. */
  curvatureRoot?: Matrix;
}

/** The gradient and minus the Hessian, by central differences. The gradient's error is of fourth order. */
export function differentiate(
  f: Objective,
  point: readonly number[],
  unit = 1,
): { gradient: number[]; curvature: Matrix } {
  const step = DIFFERENCE_STEP * unit;
  const value = f(point);
  const rise = (steps: number, ...axes: number[]) =>
    f(point.map((x, axis) => (axes.includes(axis) ? x + steps * step : x))) - value;
  const curvature = zeros(point.length);
  const bends: number[] = [];
  const gradient = point.map((_, axis) => {
    const [ahead, behind, farAhead, farBehind] = [1, -1, 2, -2].map((steps) => rise(steps, axis));
    bends.push(ahead + behind);
    curvature[axis][axis] = -bends[axis] / step ** 2;
    for (let other = 0; other < axis; other++) {
      const mixed = rise(1, axis, other) + rise(-1, axis, other) - bends[axis] - bends[other];
      curvature[axis][other] = curvature[other][axis] = -mixed / (2 * step ** 2);
    }
    return (8 * (ahead - behind) - (farAhead - farBehind)) / (12 * step);
  });
  return { gradient, curvature };
}

/** Newton's method with a line search, for a smooth function of a few coordinates. */
export function maximise(f: Objective, start: readonly number[], search: Search = {}): Maximum {
  const { unit = 1, enough = 0, mostSteps = MOST_STEPS } = search;
  let point = [...start];
  let value = f(point);
  let wasLevel = false;
  for (let step = 0; step < mostSteps && Number.isFinite(value); step++) {
    const { gradient, curvature } = differentiate(f, point, unit);
    const curvatureRoot = cholesky(curvature);
    const root = curvatureRoot ?? dampedRoot(curvature, gradient);
    if (!root) break;
    const direction = solveTransposed(root, solveLower(root, gradient));
    const length = Math.hypot(...direction);
    const promised = dot(gradient, direction) / 2;
    // This near the top, the values differ by little more than rounding, and only the gradient is a guide.
    const isLevel = length < 0.01 && promised < 1e-10 * (1 + Math.abs(value));
    const next = advance(f, point, direction, Math.min(1, LONGEST_STEP / length), isLevel ? -Infinity : value);
    if (!next) break;
    ({ point, value } = next);
    if (promised < enough || (isLevel && (wasLevel || length < 1e-9))) return { point, value, curvatureRoot };
    wasLevel = isLevel;
  }
  return { point, value };
}

/** Levenberg's remedy for a point where the function is not concave. */
function dampedRoot(curvature: Matrix, gradient: number[]): Matrix | undefined {
  for (let shift = 0.1 * Math.hypot(...gradient) + 1e-12; shift < Infinity; shift *= 2) {
    if (cholesky(curvature, shift)) return cholesky(curvature, 1.5 * shift);
  }
  return undefined;
}

function advance(f: Objective, from: number[], direction: number[], first: number, floor: number): Maximum | undefined {
  for (let share = first; share > 1e-12 * first; share /= 2) {
    const point = from.map((x, axis) => x + share * direction[axis]);
    const value = f(point);
    if (value > floor) return { point, value };
  }
  return undefined;
}
