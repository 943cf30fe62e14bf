import type { EmpiricalSurvival } from "../../fit/types.js";
import { type Axis, isOnScale } from "../axis.js";
import type { ScaleType } from "../options.js";
import { type Extent, spaced } from "../ticks.js";
import type { Point, Trace } from "../trace.js";
import type { LifeCurve } from "./subject.js";

/** With the last time this many times the median failure's, a linear scale would squeeze most failures into a corner. */
const LONG_TAIL = 30;
/** Failures that all come in this last share of the time get the whole axis to themselves. */
const CLUSTER = 0.25;
const CURVE_POINTS = 120;
const EXIT_HALVINGS = 10;

/** The times that a plot of life data covers, and their scale. */
export function timeRange(
  { steps, end }: EmpiricalSurvival,
  asked: ScaleType | undefined,
): { range: Extent; type: ScaleType } {
  const halfway = (1 + (steps.at(-1)?.value ?? 1)) / 2;
  const median = steps.find(({ value }) => value <= halfway)?.time ?? end;
  const type = asked ?? (end > LONG_TAIL * median ? "log" : "linear");
  const { since = 0, time = end } = steps[0] ?? {};
  if (type === "log") return { range: [since > 0 && since < end ? since : time / 3, end], type };
  return { range: [since > (1 - CLUSTER) * end && since < end ? since : 0, end], type };
}

/** Times across an axis at which to evaluate a curve. Densities and hazards can be infinite at 0 itself. */
export function timesAcross({ extent: [low, high], isLog }: Axis, count = CURVE_POINTS): number[] {
  return spaced([low > 0 ? low : high * 1e-4, high], count, isLog);
}

/** A curve as a line, which ends where it leaves the panel. */
export function traceOf({ look, at }: LifeCurve, x: Axis, y: Axis, count?: number): Trace {
  const pointAt = (time: number): Point => {
    const value = at(time);
    return { x: time, y: isOnScale(y, value) ? value : Number.NaN };
  };
  const isInside = (point: Point) => !Number.isNaN(point.y);
  const exitBetween = (first: Point, second: Point) => {
    let [inside, outside] = isInside(first) ? [first, second] : [second, first];
    for (let i = 0; i < EXIT_HALVINGS; i++) {
      const middle = pointAt((inside.x + outside.x) / 2);
      [inside, outside] = isInside(middle) ? [middle, outside] : [inside, middle];
    }
    return inside;
  };
  const points = timesAcross(x, count)
    .map(pointAt)
    .flatMap((point, i, all) =>
      i > 0 && isInside(point) !== isInside(all[i - 1]) ? [exitBetween(all[i - 1], point), point] : [point],
    );
  return { name: look.name, points, marks: "line", isFunction: true };
}
