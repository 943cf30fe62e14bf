import { checkChoice, checkNonNegative, checkOptionNames, checkSwitch, refuse } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import type { Row } from "../../display/report.js";
import { isRow } from "../../display/values.js";
import { MEASURE_NAMES } from "../complement.js";
import type { FitLifetimeOptions } from "../fit-lifetime.js";
import {
  checkAverage,
  checkDraws,
  methodOf,
  questionOptionNamesOf,
  runSettingsOf,
  takesTime,
  timeOptionsOf,
} from "../options.js";
import type { SweepOptions, SweepResult } from "./types.js";

export const SWEEP_MEASURES: readonly SweepResult["measure"][] = [...MEASURE_NAMES, "fit"];

const FIT_OPTION_NAMES: (keyof FitLifetimeOptions)[] = [
  "horizon",
  "curvePrecision",
  "batchSize",
  "minCount",
  "maxCount",
  "precision",
  "autocorrelation",
  "confidence",
  "maxEvents",
];

/** A measure with every option that bears on its result, but the seed. */
export interface Request {
  measure: SweepResult["measure"];
  options: Row;
}

/** The options that a measure may have of its own. How and where it runs is the sweep's to say. */
export function optionNamesOf(measure: Request["measure"]): string[] {
  return measure === "fit" ? FIT_OPTION_NAMES : [...questionOptionNamesOf(measure), "uncertainty"];
}

/** Checks a sweep's measures now, so that a slip is one error and not one in every row. */
export function requestsOf({
  measure,
  time,
  average,
  uncertainty,
  method,
  precision,
  maxEvents,
}: SweepOptions): Request[] {
  const list: unknown[] = Array.isArray(measure) ? measure : [measure];
  if (list.length === 0) refuse("measure", "at least one measure", measure);
  return list.map((entry) => {
    const { measure: name, ...own } = isRow(entry) ? entry : { measure: entry };
    const measure = checkChoice("measure", name, SWEEP_MEASURES);
    checkOptionNames(`the measure ${measure}`, own, optionNamesOf(measure));
    // A fit's precision is that of its stopping rule, which is another thing than an estimate's.
    const common: Row =
      measure === "fit" ? { maxEvents } : { time, average, uncertainty, method, precision, maxEvents };
    const options: Row = Object.fromEntries(
      optionNamesOf(measure)
        .map((key) => [key, (own as Row)[key] ?? common[key]])
        .filter(([, value]) => value !== undefined),
    );
    if (options.time !== undefined) checkNonNegative("time", options.time);
    checkSwitch("average", options.average);
    checkDraws(options.uncertainty);
    methodOf(options);
    runSettingsOf(options);
    return { measure, options };
  });
}

/** A time that nothing uses, or two for one measure, would answer another question than the one that was meant. */
export function checkTimes(requests: Request[], { time, average }: SweepOptions, hasTimeParameter: boolean): void {
  if (average && !requests.some(({ measure }) => timeOptionsOf(measure).includes("average"))) {
    throw new InputError("average is for availability and unavailability, and the sweep measures neither");
  }
  if (!hasTimeParameter) for (const { options } of requests) checkAverage(options.average, options.time);
  if (hasTimeParameter && requests.some(({ options }) => options.time !== undefined)) {
    throw new InputError("time is given both as a parameter and as an option");
  }
  if ((time !== undefined || hasTimeParameter) && !requests.some(({ measure }) => takesTime(measure))) {
    throw new InputError("time is for unreliability and unavailability, and the sweep measures neither");
  }
}
