import {
  checkChoice,
  checkFraction,
  checkNonNegative,
  checkOptionNames,
  checkPositive,
  refuse,
} from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { isRow } from "../display/values.js";
import type { LifeDataInput } from "../formats/life-data/convert.js";
import { LIFE_DATA_OPTION_NAMES, type LifeDataOptions } from "../formats/life-data/options.js";
import { DEFAULT_FAMILIES, FAMILY_NAMES } from "./families.js";
import { checkStressing } from "./stress/laws.js";
import type { Family, Fit, StressLaw } from "./types.js";

export interface FitOptions<Name extends Family = Family> extends LifeDataOptions {
  /** The family to fit, or those to rank. Default: the exponential, Weibull, gamma and lognormal. */
  family?: Name | readonly Name[];
  /** Fixes the Weibull's shape (Weibayes). Without `family`, the Weibull alone is then fitted. */
  shape?: number;
  /** For an accelerated test, the law of each column of stress, such as `{ celsius: "arrhenius" }`. */
  stress?: Record<string, StressLaw>;
  /** The value of each stress in use, such as `{ celsius: 40 }`. */
  at?: Record<string, number>;
  /** The level of every interval and test. Default 0.95. */
  confidence?: number;
}

/** What a fit was asked, beside its data and its families. Its result repeats these. */
export type Settings = Pick<Fit, "confidence" | "shape" | "stress" | "at" | "scaleError">;

export function checkFitOptions(options: FitOptions): {
  families: Family[];
  settings: Settings;
  reading: LifeDataOptions;
} {
  checkOptionNames("fit", options, ["family", "shape", "stress", "at", "confidence", ...LIFE_DATA_OPTION_NAMES]);
  const {
    shape,
    family = shape === undefined ? DEFAULT_FAMILIES : "weibull",
    stress,
    at,
    confidence = 0.95,
    ...reading
  } = options;
  const asked = [family].flat().map((name) => checkChoice("family", name, FAMILY_NAMES));
  if (asked.length === 0) refuse("family", "a family or a list of them", family);
  if (shape !== undefined && !asked.includes("weibull")) {
    throw new InputError("shape (--shape) fixes the shape of the weibull, which is not among the families");
  }
  const stressing = checkStressing(stress, at);
  return {
    families: FAMILY_NAMES.filter((name) => asked.includes(name)),
    settings: {
      confidence: checkFraction("confidence", confidence),
      ...(shape !== undefined && { shape: checkPositive("shape", shape) }),
      ...stressing,
    },
    reading: stressing ? { ...reading, stressColumns: Object.keys(stressing.stress) } : reading,
  };
}

/** Simulated lifetimes, and apart from them what they say of their own accuracy. */
export function takeDoubts(input: LifeDataInput): { lives: LifeDataInput; scaleError: number; warnings: string[] } {
  if (!isRow(input) || !("times" in input && "failed" in input)) return { lives: input, scaleError: 0, warnings: [] };
  const { scaleError = 0, warnings = [], ...lives } = input as Record<string, unknown>;
  return {
    lives: lives as LifeDataInput,
    scaleError: checkNonNegative("scaleError", scaleError),
    warnings: [warnings].flat().map(String),
  };
}
