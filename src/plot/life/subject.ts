import { quote, refuse } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { formatNumber } from "../../display/numbers.js";
import { isRow } from "../../display/values.js";
import { functionsOf } from "../../distributions/functions.js";
import type { Distribution } from "../../distributions/types.js";
import { checkFitted } from "../../fit/bands.js";
import { describeLevel } from "../../fit/describe.js";
import { DEFAULT_FAMILIES } from "../../fit/families.js";
import { fit } from "../../fit/fit.js";
import { fitOfMode } from "../../fit/modes.js";
import { fittedLevels } from "../../fit/stress/levels.js";
import type { Family, FamilyFit, Fit } from "../../fit/types.js";
import { type LifeDataInput, toLifeData } from "../../formats/life-data/convert.js";
import type { LifeData } from "../../formats/life-data/types.js";
import { normalSurvival } from "../../math/normal.js";
import { DASHES, type Look } from "../legend.js";
import { AXIS_OPTION_NAMES, type AxisOptions } from "../options.js";
import { COLOURS } from "../theme.js";

export interface LifePlotOptions extends AxisOptions {
  /** The fitted families to draw. Default: all of a fit's, and none for bare data. */
  family?: Family | readonly Family[];
  /** The failure mode to draw, with the others as survivors. Default: all modes together. */
  mode?: string;
  /** Further curves by label: distributions, or functions of time that give what the plot shows. */
  curves?: Readonly<Record<string, Distribution | ((time: number) => number)>>;
}

export const LIFE_OPTION_NAMES = ["family", "mode", "curves", ...AXIS_OPTION_NAMES];

/** In the order of their colours, so that a family looks the same in every plot. */
const FAMILIES: readonly Family[] = [
  "weibull",
  "gamma",
  "lognormal",
  "exponential",
  "loglogistic",
  "normal",
  "weibull3",
  "weibullMixture",
];
const EXTRA_COLOUR = "#882255";
const DATA_COLOUR = "#444444";

/** Life data, and the fitted families that are to be drawn with it. */
export interface Subject {
  data: LifeData;
  fitted: Fit | undefined;
  families: FamilyFit[];
  notes: string[];
}

function isFit(subject: unknown): subject is Fit {
  return isRow(subject) && Array.isArray(subject.fits) && isRow(subject.data);
}

/** The fit itself, or a fit to the data that includes these families. */
export function toFit(input: Fit | LifeDataInput, family?: LifePlotOptions["family"]): Fit {
  if (isFit(input)) return input;
  if (input instanceof Promise) throw new InputError("the data to plot is a promise: await it first");
  const asked = [family ?? []].flat();
  return fit(input, asked.every((name) => DEFAULT_FAMILIES.some((each) => each === name)) ? {} : { family });
}

/** The fits of the families that are named, or all of them. */
export function chooseFamilies(fitted: Fit, family: LifePlotOptions["family"]): FamilyFit[] {
  // A fit that was saved before fits were named has only the four default families.
  const all = fitted.fits.map((each) => ({ ...each, family: each.family ?? each.distribution.family }));
  if (family === undefined) return all;
  return [...new Set([family].flat())].flatMap((name) => {
    checkFitted(fitted, name);
    return all.filter((each) => each.family === name);
  });
}

export function subjectOf(
  input: Fit | LifeDataInput,
  { family, mode }: Pick<LifePlotOptions, "family" | "mode">,
): Subject {
  if (input instanceof Promise) throw new InputError("the data to plot is a promise: await it first");
  if (isRow(input) && "steps" in input)
    throw new InputError("give the life data itself: the plot finds its survival curve");
  if (!isFit(input) && family === undefined && mode === undefined)
    return { data: toLifeData(input), fitted: undefined, families: [], notes: [] };
  const fitted = fitOfMode(toFit(input, family), mode);
  const families = chooseFamilies(fitted, family);
  const [first = fitted.fits[0]] = families;
  const levels = fittedLevels(fitted, first);
  const notes = levels ? [`The lives are moved to ${describeUse(fitted)} by the ${first.family}'s fit.`] : [];
  return { data: levels?.inUse() ?? fitted.data, fitted, families, notes };
}

export function describeUse({ at = {} }: Fit): string {
  return describeLevel(Object.keys(at), Object.values(at));
}

export function lateEntryNotes(start: number | undefined): string[] {
  return start ? [`Of the units that reached ${formatNumber(start)}, where the data begin.`] : [];
}

/** The share of a fitted distribution that lies above 0. A normal is fitted whole, and truncated only in a model. */
export function shareAboveZero(distribution: Distribution): number {
  return distribution.family === "normal" ? normalSurvival(-distribution.mean / distribution.sd) : 1;
}

export function dataLook(name: string, isJoined: boolean): Look {
  return { name, colour: DATA_COLOUR, dash: DASHES[0], isJoined };
}

export function familyLook(family: Family, rank = 0): Look {
  return {
    name: family,
    colour: COLOURS[FAMILIES.indexOf(family)] ?? EXTRA_COLOUR,
    dash: DASHES[rank % DASHES.length],
    isJoined: true,
  };
}

export interface LifeCurve {
  look: Look;
  at(time: number): number;
}

/** The fitted families, of which the first is a solid line, and then the user's own curves. With a `start`, all are given survival to it. */
export function curvesOf(
  { families }: Subject,
  curves: LifePlotOptions["curves"] = {},
  quantity: "density" | "survival" | "hazard",
  start = 0,
): LifeCurve[] {
  if (!isRow(curves)) refuse("curves", "distributions or functions by label", curves);
  const curveOf = (distribution: Distribution, share = 1) => {
    const functions = functionsOf(distribution);
    if (quantity === "hazard") return functions.hazard;
    const factor = start > 0 ? 1 / functions.survival(start) : share;
    return (time: number) => (time < start ? Number(quantity === "survival") : factor * functions[quantity](time));
  };
  const fitted = families.map(({ family, distribution }, rank) => ({
    look: familyLook(family, rank),
    at: curveOf(distribution, shareAboveZero(distribution)),
  }));
  const unused = COLOURS.filter((colour) => fitted.every(({ look }) => look.colour !== colour));
  const spare = unused.length > 0 ? unused : [DATA_COLOUR];
  const own = Object.entries(curves).map(([label, curve], index) => {
    const name = fitted.some(({ look }) => look.name === label) ? `${label} (given)` : label;
    const dash = DASHES[Math.floor(index / spare.length) % DASHES.length];
    const look = { name, colour: spare[index % spare.length], dash, isJoined: true };
    if (typeof curve !== "function") return { look, at: curveOf(curve) };
    const checked = (value: unknown) =>
      typeof value === "number" ? value : refuse(`the value of the curve ${quote(label)}`, "a number", value);
    return { look, at: (time: number) => checked(curve(time)) };
  });
  return [...fitted, ...own];
}
