import { lawOf } from "../../distributions/law.js";
import type { FamilyFit } from "../../fit/types.js";
import type { Interval } from "../../math/interval.js";
import { normalInverseLogSurvival } from "../../math/normal.js";
import { type Axis, isOnScale, numberAxis, positionOn, withLabels } from "../axis.js";
import type { Look } from "../legend.js";
import type { ScaleType } from "../options.js";
import type { Panel } from "../panel.js";
import { thinCloud } from "../thin.js";
import { decimal, extentOf } from "../ticks.js";
import type { Trace } from "../trace.js";
import { traceOf } from "./times.js";

const BAND_POINTS = 30;
const MOST_POSITIONS = 1500;
const PIXELS_BETWEEN_TICKS = 17;

const POWERS = Array.from({ length: 10 }, (_, index) => -1 - index);
/** In percent, those most wanted first. */
const TICKS = [
  ...[50, 10, 90, 1, 99],
  ...POWERS.flatMap((power) => [
    decimal(1, power),
    ...(power >= -4 ? [Number((100 - decimal(1, power)).toFixed(4))] : []),
  ]),
  ...[30, 70, 5, 95, 20, 80, 2, 40, 60, 3],
  ...[3, 5, 2].flatMap((mantissa) => POWERS.map((power) => decimal(mantissa, power))),
];

/** Probability paper: the scale of time, and the height at which a given ln(survival) lies. */
export interface Paper {
  timeScale: ScaleType;
  heightOf(logSurvival: number): number;
}

export const WEIBULL_PAPER: Paper = { timeScale: "log", heightOf: (logSurvival) => Math.log(-logSurvival) };

/** A family's usual paper. A threshold or a mixture shows as a bend on the Weibull's. */
export function paperOf({ family, distribution }: FamilyFit): Paper {
  if (family === "weibull3" || family === "weibullMixture") return WEIBULL_PAPER;
  if (family === "normal") return { timeScale: "linear", heightOf: normalInverseLogSurvival };
  // Against ln t, the logarithm of the fitted quantile makes the fit the diagonal.
  const law = lawOf(distribution);
  return { timeScale: "log", heightOf: (logSurvival) => Math.log(law.inverseLogSurvival(logSurvival)) };
}

export interface Position {
  time: number;
  probability: number;
}

/** A fitted line, with the points that it should pass through. */
export interface Line {
  look: Look;
  /** The series of the points, if it is not the line's own. */
  pointsName?: string;
  positions: Position[];
  /** Further times at which the line must be in view. */
  landmarks: number[];
  logSurvival(time: number): number;
  band?(time: number): Interval;
}

export function paperPanel(
  { timeScale, heightOf }: Paper,
  lines: readonly Line[],
  {
    width,
    height,
    xTitle = "Time",
    yTitle = "Failed (%)",
  }: { width: number; height: number; xTitle?: string; yTitle?: string },
): Panel {
  const onPaper = (probability: number) => heightOf(Math.log1p(-probability));
  const drawn = lines.map((line) => ({
    ...line,
    points: thinPositions(line.positions).map(({ time, probability }) => ({ x: time, y: onPaper(probability) })),
    at: (time: number) => heightOf(line.logSurvival(time)),
  }));
  const inView = drawn.flatMap(({ points, landmarks, at }) => [...points, ...landmarks.map((x) => ({ x, y: at(x) }))]);
  const x = numberAxis(
    inView.map((point) => point.x),
    { title: xTitle, type: timeScale, length: width },
  );
  const ends = drawn.length === 1 ? x.extent.map((time) => drawn[0].at(time)) : [];
  const heights = withRoomFor(ends, inView.map(({ y }) => y).filter(Number.isFinite));
  const y = withPercentTicks(
    numberAxis(heights, { title: yTitle, type: "linear", length: height, isVertical: true }),
    onPaper,
    height,
  );
  const traces = drawn.flatMap(({ look, at, band, points, pointsName = look.name }): Trace[] => {
    const line = traceOf({ look, at }, x, y, drawn.length === 1 ? BAND_POINTS : 2 * BAND_POINTS);
    line.points = line.points.map((point) => {
      const bounds = band?.(point.x);
      return bounds ? { ...point, lower: onPaper(bounds.lower), upper: onPaper(bounds.upper) } : point;
    });
    return [line, { name: pointsName, points, marks: "points" }];
  });
  return { traces, x, y, width, height };
}

/** Quantiles are costly, so a crowd is first thinned on a scale that spreads both tails as the papers do. */
function thinPositions(positions: Position[]): Position[] {
  if (positions.length <= MOST_POSITIONS) return positions;
  const points = positions.map(({ time, probability }) => ({ x: time, y: probability / (1 - probability) }));
  const ends = [points[0], points[points.length - 1]];
  const [x, y] = (["x", "y"] as const).map((key) =>
    numberAxis(
      ends.map((end) => end[key]),
      { type: "log", length: 1 },
    ),
  );
  return thinCloud(points, MOST_POSITIONS, x, y).map(({ x, y }) => ({ time: x, probability: y / (1 + y) }));
}

/** Heights that also hold the ends of the fitted line, unless a poor fit would squeeze the points together. */
function withRoomFor(ends: number[], heights: number[]): number[] {
  const [low, high] = extentOf(heights);
  const room = (high - low) / 4;
  return [...heights, ...ends.map((end) => Math.min(high + room, Math.max(low - room, end)))];
}

function withPercentTicks(axis: Axis, onPaper: (probability: number) => number, length: number): Axis {
  const ticks: { height: number; percentage: number }[] = [];
  for (const percentage of TICKS) {
    const height = onPaper(percentage / 100);
    const isApart = (other: (typeof ticks)[number]) =>
      length * Math.abs(positionOn(axis, height) - positionOn(axis, other.height)) >= PIXELS_BETWEEN_TICKS;
    if (isOnScale(axis, height) && ticks.every(isApart)) ticks.push({ height, percentage });
  }
  ticks.sort((a, b) => a.percentage - b.percentage);
  return withLabels(
    axis,
    ticks.map(({ height }) => height),
    ticks.map(({ percentage }) => String(percentage)),
  );
}
