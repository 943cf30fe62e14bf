import { checkChoice, quote, refuse } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { isRow } from "../../display/values.js";
import { functionsOf } from "../../distributions/functions.js";
import type { Distribution } from "../../distributions/types.js";
import { fit } from "../../fit/fit.js";
import type { Family, FamilyFit, Fit } from "../../fit/types.js";
import { type LifeDataInput, toLifeData } from "../../formats/life-data/convert.js";
import type { LifeData } from "../../formats/life-data/types.js";
import { DASHES, type Look } from "../legend.js";
import { AXIS_OPTION_NAMES, type AxisOptions } from "../options.js";
import { COLOURS } from "../theme.js";

export interface LifePlotOptions extends AxisOptions {
  /** The fitted families to draw. Default: all of a fit's, and none for bare data. */
  family?: Family | readonly Family[];
  /** Further curves by label: distributions, or functions of time that give what the plot shows. */
  curves?: Readonly<Record<string, Distribution | ((time: number) => number)>>;
}

export const LIFE_OPTION_NAMES = ["family", "curves", ...AXIS_OPTION_NAMES];

/** In the order of their colours, so that a family looks the same in every plot. */
const FAMILIES: readonly Family[] = ["weibull", "gamma", "lognormal", "exponential"];
const DATA_COLOUR = "#444444";

/** Life data, and the fitted families that are to be drawn with it. */
export interface Subject {
  data: LifeData;
  fitted: Fit | undefined;
  families: FamilyFit["distribution"][];
}

function isFit(subject: unknown): subject is Fit {
  return isRow(subject) && Array.isArray(subject.fits) && isRow(subject.data);
}

/** The fit itself, or a fit to the data. */
export function toFit(input: Fit | LifeDataInput): Fit {
  return isFit(input) ? input : fit(input);
}

export function subjectOf(input: Fit | LifeDataInput, family: LifePlotOptions["family"]): Subject {
  if (input instanceof Promise) throw new InputError("the data to plot is a promise: await it first");
  if (isRow(input) && "steps" in input)
    throw new InputError("give the life data itself: the plot finds its survival curve");
  if (!isFit(input) && family === undefined) return { data: toLifeData(input), fitted: undefined, families: [] };
  const fitted = toFit(input);
  const all = fitted.fits.map(({ distribution }) => distribution);
  const choose = (name: Family) => {
    checkChoice("family", name, FAMILIES);
    const found = all.find((distribution) => distribution.family === name);
    if (found) return found;
    throw new InputError(`the ${name} was not fitted: ${fitted.refused.find((each) => each.family === name)?.reason}`);
  };
  return {
    data: fitted.data,
    fitted,
    families: family === undefined ? all : [...new Set([family].flat())].map(choose),
  };
}

export function dataLook(name: string, isJoined: boolean): Look {
  return { name, colour: DATA_COLOUR, dash: DASHES[0], isJoined };
}

export function familyLook(family: Family, rank = 0): Look {
  return { name: family, colour: COLOURS[FAMILIES.indexOf(family)], dash: DASHES[rank], isJoined: true };
}

export interface LifeCurve {
  look: Look;
  at(time: number): number;
}

/** The fitted families, of which the first is a solid line, and then the user's own curves. */
export function curvesOf(
  { families }: Subject,
  curves: LifePlotOptions["curves"] = {},
  quantity: "density" | "survival" | "hazard",
): LifeCurve[] {
  if (!isRow(curves)) refuse("curves", "distributions or functions by label", curves);
  const fitted = families.map((distribution, rank) => ({
    look: familyLook(distribution.family, rank),
    at: functionsOf(distribution)[quantity],
  }));
  const spare = COLOURS.filter((colour) => fitted.every(({ look }) => look.colour !== colour));
  const own = Object.entries(curves).map(([label, curve], index) => {
    const name = fitted.some(({ look }) => look.name === label) ? `${label} (given)` : label;
    const dash = DASHES[Math.floor(index / spare.length) % DASHES.length];
    const look = { name, colour: spare[index % spare.length], dash, isJoined: true };
    if (typeof curve !== "function") return { look, at: functionsOf(curve)[quantity] };
    const checked = (value: unknown) =>
      typeof value === "number" ? value : refuse(`the value of the curve ${quote(label)}`, "a number", value);
    return { look, at: (time: number) => checked(curve(time)) };
  });
  return [...fitted, ...own];
}
