import { shorten } from "../display/values.js";
import type { ScaleType } from "./options.js";
import { asText, type Spec } from "./spec.js";
import { textWidth } from "./text-width.js";
import { type Extent, extentOf, logTicks, roundSteps } from "./ticks.js";

/** One direction of a panel. Every axis is numeric: categories stand at 0, 1, 2 … and carry labels. */
export interface Axis {
  title: string | undefined;
  isLog: boolean;
  extent: Extent;
  /** Vega-Lite's `scale` and `axis` properties. */
  scale: Spec;
  guide: Spec;
  /** Whether the labels are the values themselves. */
  isLiteral: boolean;
}

export interface AxisRequest {
  title?: string;
  type: ScaleType;
  /** Pixels, which decide how many ticks there are. */
  length: number;
  isVertical?: boolean;
  /** End at the extreme values, with no margin. */
  isTight?: boolean;
  /** Settings that are all whole, such as numbers of crews, get no ticks between. */
  isSetting?: boolean;
}

const MARGIN = 0.04;
/** Room for the marks that stand for values off the scale. */
const OFF_SCALE_MARGIN = 0.14;
const LONGEST_LABEL = 40;
const MOST_LABELS_IN_FULL = 24;

/** An axis that holds all the values that its scale can show. */
export function numberAxis(values: readonly number[], request: AxisRequest): Axis {
  const { title, type, length, isVertical = false, isTight = false } = request;
  const isLog = type === "log";
  const extent = withMargins(values, isLog, isTight ? 0 : MARGIN);
  const largest = Math.max(...extent.map(Math.abs));
  const isPlain = largest < 2e6 && (isLog ? extent[0] > 2e-4 : largest >= 5e-3);
  const tickCount = Math.max(3, Math.floor(length / (isVertical ? 32 : 50)));
  const isWhole = request.isSetting && values.every(Number.isInteger);
  const ticks = isLog
    ? logTicks(extent, tickCount)
    : roundSteps(extent, Math.max(3, 0.65 * tickCount)).filter((tick) => !isWhole || Number.isInteger(tick));
  const label = isPlain ? "format(datum.value, ',.12~r')" : "replace(format(datum.value, '.12~e'), 'e+', 'e')";
  return {
    title,
    isLog,
    extent,
    scale: { type, domain: extent, nice: false, ...(isLog ? {} : { zero: false }) },
    guide: {
      values: ticks.filter((tick) => tick >= extent[0] && tick <= extent[1]),
      labelExpr: `datum.value === 0 || datum.value === 1 ? '' + datum.value : ${label}`,
      labelOverlap: true,
      labelSeparation: isVertical ? 0 : 6,
      labelFlush: false,
    },
    isLiteral: true,
  };
}

function withMargins(values: readonly number[], isLog: boolean, margin: number): Extent {
  const [low, high] = extentOf(isLog ? values.filter((value) => value > 0) : values);
  if (low > high) return isLog ? [0.1, 1] : [0, 1];
  const hasOffScale = (test: (value: number) => boolean) => (values.some(test) ? OFF_SCALE_MARGIN : margin);
  const below = hasOffScale((value) => (isLog ? value <= 0 : value === -Infinity));
  const above = hasOffScale((value) => value === Infinity);
  const isOneValue = high - low <= 1e-11 * Math.abs(high);
  if (isLog) {
    if (isOneValue) return [low / 3, high * 3];
    const span = Math.log(high) - Math.log(low);
    return [Math.max(low / Math.exp(below * span), Number.MIN_VALUE), high * Math.exp(above * span)];
  }
  if (isOneValue) return low === 0 ? [-1, 1] : [low - Math.abs(low) / 10, high + Math.abs(high) / 10];
  return [low - below * (high - low), high + above * (high - low)];
}

/** The same axis with ticks and labels of the caller's choice. */
export function withLabels(axis: Axis, ticks: readonly number[], labels: readonly string[]): Axis {
  const labelExpr = `${JSON.stringify(labels.map(asText))}[indexof(${JSON.stringify(ticks)}, datum.value)]`;
  return { ...axis, guide: { ...axis.guide, values: ticks, labelExpr }, isLiteral: false };
}

/** Categories at 0, 1, 2 …, read from the left or from the top. Unless `isComplete`, a crowd is labelled at intervals. */
export function categoryAxis(names: readonly string[], request: Omit<AxisRequest, "type">, isComplete = false): Axis {
  const { title, length, isVertical = false } = request;
  const room = names.length > MOST_LABELS_IN_FULL ? (isVertical ? 22 : 36) : 13;
  const stride = isComplete ? 1 : Math.ceil((room * names.length) / length);
  const ticks = names.map((_, index) => index).filter((index) => index % stride === 0);
  const labels = ticks.map((index) => shorten(names[index], LONGEST_LABEL));
  const isCrowded = !isVertical && labels.some((label) => textWidth(label, 11) + 4 > length / ticks.length);
  const extent: Extent = [-0.5, names.length - 0.5];
  const scale = { domain: extent, nice: false, zero: false, reverse: isVertical };
  const slant = isCrowded ? { labelAngle: -45 } : {};
  const guide = { grid: isVertical, labelLimit: 320, labelOverlap: false, labelFlush: false, ...slant };
  return withLabels({ title, isLog: false, extent, scale, guide, isLiteral: false }, ticks, labels);
}

/** The Vega-Lite channel that a panel's layers share; each adds its field. */
export function channelOf({ title, scale, guide }: Axis): Spec {
  return { type: "quantitative", title: title ?? null, scale, axis: guide, stack: null };
}

/** Where a value stands, from 0 to 1. Values off the scale stand at its ends. */
export function positionOn({ isLog, extent: [low, high] }: Axis, value: number): number {
  if (value <= low || value >= high) return value <= low ? 0 : 1;
  return isLog ? (Math.log(value) - Math.log(low)) / (Math.log(high) - Math.log(low)) : (value - low) / (high - low);
}

export function isOnScale({ extent: [low, high] }: Axis, value: number): boolean {
  return value >= low && value <= high;
}

/** A value as the spec holds it: within the axis, and without digits that neither a pixel nor a tooltip shows. */
export function placeOn({ extent: [low, high] }: Axis, value: number): number | null {
  if (Number.isNaN(value)) return null;
  const sharedDigits = Math.max(0, Math.floor(Math.log10(Math.abs(high) / (high - low))));
  return Number(Math.min(high, Math.max(low, value)).toPrecision(Math.min(17, 6 + sharedDigits)));
}

/** For results: `log` if the positive values span two decades and none is negative. */
export function scaleForValues(values: readonly number[]): ScaleType {
  const [low, high] = extentOf(values.filter((value) => value !== 0));
  return low > 0 && high >= 100 * low ? "log" : "linear";
}

/** For settings and times: `log` if they span a decade and are spread more evenly that way. */
export function scaleForSettings(values: readonly number[]): ScaleType {
  const sorted = Float64Array.from(new Set(values.filter(Number.isFinite))).sort();
  if (sorted.length < 3) return "linear";
  const [low, middle, high] = [sorted[0], sorted[(sorted.length - 1) >> 1], sorted[sorted.length - 1]];
  const share = ((sorted.length - 1) >> 1) / (sorted.length - 1);
  if (low <= 0 || high < 9.99 * low) return "linear";
  const linearShare = (middle - low) / (high - low);
  const logShare = Math.log(middle / low) / Math.log(high / low);
  return Math.abs(logShare - share) < Math.abs(linearShare - share) ? "log" : "linear";
}
