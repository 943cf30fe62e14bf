import { InputError } from "../../core/errors.js";
import { formatPercent } from "../../display/numbers.js";
import { formatValue } from "../../display/values.js";
import { lawOf } from "../../distributions/law.js";
import { confidenceBands } from "../../fit/bands.js";
import { plottingPositions } from "../../fit/empirical.js";
import type { Family, Fit } from "../../fit/types.js";
import type { LifeDataInput } from "../../formats/life-data/convert.js";
import { type Axis, isOnScale, numberAxis, positionOn, withLabels } from "../axis.js";
import { figure, panelSize } from "../figure.js";
import { checkPlotOptions, type PlotOptions } from "../options.js";
import type { Plot } from "../plot.js";
import { thinCloud } from "../thin.js";
import { decimal, extentOf } from "../ticks.js";
import type { Trace } from "../trace.js";
import { dataLook, familyLook, subjectOf, toFit } from "./subject.js";
import { traceOf } from "./times.js";

export interface ProbabilityPlotOptions extends PlotOptions {
  /** The families to give a panel each. Default: all that were fitted, best first. */
  family?: Family | readonly Family[];
  xTitle?: string;
  yTitle?: string;
}

const DATA_NAME = "data";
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

/**
 * The data on each family's probability paper, where that family is a straight line, with the fit's confidence band.
 * A family suits the data if the points follow its line.
 *
 * @example
 * probabilityPlot(fit(times), { family: "weibull" })
 */
export function probabilityPlot(input: Fit | LifeDataInput, options: ProbabilityPlotOptions = {}): Plot {
  checkPlotOptions("probabilityPlot", options, ["family", "xTitle", "yTitle"]);
  const fitted = toFit(input);
  const { data, families } = subjectOf(fitted, options.family);
  if (families.length === 0) throw new InputError("family must name at least one family");
  const positions = thinPositions(plottingPositions(data));
  const size = panelSize(options, families.length);
  // Data that give no point, or one, leave it to the fit to say which range matters.
  const central = positions.length > 1 ? [] : [0.1, 0.9];
  const times = [...positions.map(({ time }) => time), ...central.map((share) => lawOf(families[0]).quantile(share))];
  const x = numberAxis(times, { title: options.xTitle ?? "Time", type: "log", length: size.width });

  const panels = families.map((distribution) => {
    // Against ln t, the logarithm of the fitted quantile is the usual paper of every family, and the fit its diagonal.
    const law = lawOf(distribution);
    const onPaper = (probability: number) => Math.log(law.quantile(probability));
    const points = positions.map(({ time, probability }) => ({ x: time, y: onPaper(probability) }));
    const request = {
      title: options.yTitle ?? "Failed (%)",
      type: "linear",
      length: size.height,
      isVertical: true,
    } as const;
    const heights = [...points.map(({ y }) => y), ...central.map(onPaper)];
    const y = withPercentTicks(numberAxis(withRoomForLine(heights, x), request), onPaper, size.height);
    const { cdf } = confidenceBands(fitted, distribution.family);
    const line = traceOf({ look: familyLook(distribution.family), at: Math.log }, x, y, BAND_POINTS);
    line.points = line.points.map((point) => {
      const { lower, upper } = cdf(point.x);
      return { ...point, lower: onPaper(lower), upper: onPaper(upper) };
    });
    const traces: Trace[] = [line, { name: DATA_NAME, points, marks: "points" }];
    return { title: formatValue(distribution), traces, x, y, ...size };
  });
  const isRanked = options.family === undefined && families.length > 1;
  return figure(panels, {
    title: options.title,
    description: "Probability plot",
    looks: [dataLook(DATA_NAME, false), ...families.map(({ family }) => familyLook(family))],
    isLegendHidden: true,
    notes: [
      ...(isRanked ? [`Best first, by ${fitted.criterion}.`] : []),
      `Shaded: pointwise ${formatPercent(fitted.confidence)} intervals of the fitted line.`,
    ],
  });
}

type Position = ReturnType<typeof plottingPositions>[number];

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
function withRoomForLine(heights: number[], x: Axis): number[] {
  const [low, high] = extentOf(heights);
  const room = (high - low) / 4;
  return [...heights, ...x.extent.map((time) => Math.min(high + room, Math.max(low - room, Math.log(time))))];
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
