const MOST_STEPS = 500;

/** A root of `f` between two points where its signs differ, by Chandrupatla's mix of bisection and interpolation. */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance = 0): number {
  return narrow(f, from, f(from), to, f(to), tolerance);
}

export interface RootSearch {
  start: number;
  /** The first step away from `start`. Later steps double. */
  step: number;
  /** How far from `start` to look. */
  reach?: number;
  tolerance?: number;
}

/** The root of an increasing function; −Infinity or Infinity if it lies out of reach on that side. */
export function solveIncreasing(f: (x: number) => number, search: RootSearch): number {
  const { start, step, reach = Number.MAX_VALUE, tolerance = 0 } = search;
  let near = start;
  let atNear = f(start);
  if (atNear === 0) return start;
  const direction = atNear < 0 ? 1 : -1;
  for (let distance = Math.min(step, reach); ; distance = Math.min(2 * distance, reach)) {
    const far = start + direction * distance;
    const atFar = f(far);
    if (direction * atFar >= 0) return narrow(f, near, atNear, far, atFar, tolerance);
    if (!(distance > 0 && distance < reach)) return direction * Infinity;
    near = far;
    atNear = atFar;
  }
}

/** `a` is the newest point, `b` the other end of the bracket, and `c` the point that was last dropped. */
function narrow(f: (x: number) => number, a: number, fa: number, b: number, fb: number, tolerance: number): number {
  if (fa === 0 || fb === 0) return fa === 0 ? a : b;
  if (!(Math.sign(fa) * Math.sign(fb) < 0)) throw new RangeError(`no change of sign from ${a} to ${b}`);
  let share = Number.isFinite(fa - fb) ? Math.min(0.99, Math.max(0.01, fa / (fa - fb))) : 0.5;
  for (let step = 0; ; step++) {
    const x = a + share * (b - a);
    const fx = f(x);
    const keepsOtherEnd = Math.sign(fx) === Math.sign(fa);
    const c = keepsOtherEnd ? a : b;
    const fc = keepsOtherEnd ? fa : fb;
    if (!keepsOtherEnd) [b, fb] = [a, fa];
    [a, fa] = [x, fx];

    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const margin = (Number.EPSILON * Math.abs(best) + tolerance / 2 + Number.MIN_VALUE) / Math.abs(b - a);
    if (fa === 0 || margin > 0.5 || step === MOST_STEPS) return best;

    const position = (a - b) / (c - b);
    const height = (fa - fb) / (fc - fb);
    const isSmooth = height * height < position && (1 - height) ** 2 < 1 - position;
    share = isSmooth
      ? (fa / (fb - fa)) * (fc / (fb - fc)) + ((c - a) / (b - a)) * (fa / (fc - fa)) * (fb / (fc - fb))
      : 0.5;
    share = Math.min(1 - margin, Math.max(margin, share));
  }
}
