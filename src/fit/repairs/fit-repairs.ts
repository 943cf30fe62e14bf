import { checkChoice, checkFraction, checkOptionNames, refuse } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { withReport } from "../../display/displayable.js";
import { REPAIR_OPTION_NAMES, type RepairHistoriesOptions } from "../../formats/life-data/options.js";
import { type RepairHistoriesInput, toRepairHistories } from "../../formats/life-data/repairs.js";
import type { Peak } from "../estimate.js";
import { intervalsOf, rank } from "../family-fit.js";
import { ConfidenceRegion } from "../region.js";
import { describeRepairs, repairWarnings } from "./describe.js";
import { meanFailuresOf, testTrend } from "./mean-failures.js";
import { RepairSearch } from "./search.js";
import type { RepairFit, RepairModel, RepairModelFit } from "./types.js";

/** In the order that settles a tie. */
export const REPAIR_MODELS: RepairModel[] = ["minimal", "renewal", "imperfect"];

export interface FitRepairsOptions extends RepairHistoriesOptions {
  /** The level of every interval and test. Default 0.95. */
  confidence?: number;
}

/**
 * Fits a Weibull life under minimal, perfect and imperfect repair to the histories of repaired units, and ranks the
 * three by AIC. The result's `life` and `improvement` are those of a component.
 *
 * @example
 * const { life, improvement } = fitRepairs({
 *   units: [
 *     { failures: [410, 760, 905, 1130], end: 1200 },
 *     { failures: [620, 980, 1090], end: 1150 },
 *   ],
 * });
 */
export function fitRepairs(input: RepairHistoriesInput, options: FitRepairsOptions = {}): RepairFit {
  checkOptionNames("fitRepairs", options, ["confidence", ...REPAIR_OPTION_NAMES]);
  const { confidence = 0.95, ...reading } = options;
  checkFraction("confidence", confidence);
  const data = toRepairHistories(input, reading);
  if (data.units.every(({ failures }) => failures.length === 0)) {
    throw new InputError("no unit failed, so no model of repair can be fitted; for a bound, use fit with a shape");
  }
  const search = new RepairSearch(data.units);
  const found: Omit<RepairModelFit, "margin">[] = [];
  const refused: RepairFit["refused"] = [];
  for (const model of REPAIR_MODELS) {
    const peak = search.peakOf(model);
    if (typeof peak === "string") refused.push({ model, reason: peak });
    else found.push(summarise(model, peak, confidence));
  }
  if (found.length === 0) throw new InputError(`no model of repair can be fitted: ${refused[0].reason}`);
  const fits = rank(found);
  const { model: selected, life, improvement } = fits[0];
  const trendTest = testTrend(data.units, confidence);
  const meanFailures = meanFailuresOf(data.units, confidence);
  const result: RepairFit = {
    selected,
    life,
    improvement,
    fits,
    refused,
    trendTest,
    meanFailures,
    confidence,
    warnings: [],
    data,
  };
  result.warnings = repairWarnings(result);
  return withReport(result, describeRepairs);
}

function summarise(model: RepairModel, peak: Peak, confidence: number): Omit<RepairModelFit, "margin"> {
  const intervals = intervalsOf(new ConfidenceRegion(peak, confidence));
  return {
    model,
    life: { family: "weibull", shape: intervals.shape.value, scale: intervals.scale.value },
    improvement: intervals.improvement?.value ?? Number(model === "renewal"),
    intervals,
    logLikelihood: peak.logLikelihood,
    aic: 2 * peak.point.length - 2 * peak.logLikelihood,
  };
}

export function isRepairFit(fitted: unknown): fitted is RepairFit {
  return (
    typeof fitted === "object" && fitted !== null && "meanFailures" in fitted && "data" in fitted && "fits" in fitted
  );
}

/** One model's fit, by default the selected one's. */
export function chooseModel(fitted: RepairFit, name?: RepairModel): RepairModelFit {
  if (!isRepairFit(fitted)) refuse("the first argument", "a result of fitRepairs", fitted);
  const model = checkChoice("model", name ?? fitted.selected, REPAIR_MODELS);
  const found = fitted.fits.find((each) => each.model === model);
  if (found) return found;
  throw new InputError(
    `${model} repair was not fitted: ${fitted.refused.find((each) => each.model === model)?.reason}`,
  );
}

/** A fit is plain data, so what is costly to rebuild from it is kept here. */
const regions = new WeakMap<RepairModelFit, ConfidenceRegion>();

export function repairRegionOf(fitted: RepairFit, chosen: RepairModelFit): ConfidenceRegion {
  const known = regions.get(chosen);
  if (known) return known;
  const peak = new RepairSearch(toRepairHistories(fitted.data).units).peakOf(chosen.model);
  if (typeof peak === "string") throw new InputError(`the fit's data have changed, and ${peak}`);
  const region = new ConfidenceRegion(peak, fitted.confidence);
  regions.set(chosen, region);
  return region;
}
