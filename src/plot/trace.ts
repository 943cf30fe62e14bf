/** A point of a trace. A `y` of NaN is a gap. */
export interface Point {
  x: number;
  y: number;
  lower?: number;
  upper?: number;
  /** Its run did not converge. */
  isDoubtful?: boolean;
}

/** How a series is drawn: joined, marked, both, or as steps that hold until the next point. */
export type Marks = "line" | "points" | "both" | "steps";

/** One series of one panel, with its points in order of `x`. */
export interface Trace {
  name: string;
  points: Point[];
  marks: Marks;
  /** A function drawn through sample points, none of which deserves a marker. */
  isFunction?: boolean;
}

/** Every number that the traces put on the y axis. A bound of 0 or ∞ just runs to the axis's end. */
export function yValuesOf(traces: readonly Trace[], isLog: boolean): number[] {
  const values: number[] = [];
  for (const { points } of traces) {
    for (const { y, lower = Number.NaN, upper = Number.NaN } of points) {
      if (!Number.isNaN(y)) values.push(y);
      // A lower bound just above 0 would stretch a log axis over empty decades.
      if (Number.isFinite(lower) && (!isLog || lower > 0)) values.push(isLog ? Math.max(lower, y / 100) : lower);
      if (Number.isFinite(upper)) values.push(upper);
    }
  }
  return values;
}

export function valuesOf(traces: readonly Trace[], key: "x" | "y"): number[] {
  const values: number[] = [];
  for (const { points } of traces) for (const point of points) values.push(point[key]);
  return values;
}
