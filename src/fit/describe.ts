import { formatNumber, formatPercent } from "../display/numbers.js";
import type { Report, Row } from "../display/report.js";
import { describeReading } from "../formats/life-data/describe.js";
import type { FamilyFit, Fit } from "./types.js";
import { describePValue } from "./warnings.js";

/** Margins under these are a likelihood ratio of less than e. */
const CLOSE_MARGIN = { OIS: 1, AIC: 2 };

export function describeFit(fit: Fit): Report {
  const { criterion, exponentialTest, fits, data } = fit;
  const reading = describeReading(data.reading);
  const rivals = fits.slice(1).filter(({ margin }) => margin < CLOSE_MARGIN[criterion]);
  return {
    title: `Best fit: ${fit.selected} (${describeParameters(fits[0])})`,
    facts: {
      ...reading.facts,
      "ranked by": criterion === "OIS" ? "OIS, largest ln S first" : "AIC, since OIS does not apply to inspection data",
      "constant hazard": exponentialTest
        ? `${exponentialTest.adequate ? "the exponential is adequate" : "rejected"} (${describePValue(exponentialTest.pValue)})`
        : undefined,
    },
    tables: [
      { rows: fits.map(rankingRow), digits: 12 },
      { caption: `The ${fit.selected}, with ${formatPercent(fit.confidence)} intervals`, rows: estimateRows(fits[0]) },
    ],
    warnings: fit.warnings,
    notes: [
      ...(rivals.length > 0
        ? [`Too close to rule out: ${rivals.map((each) => each.distribution.family).join(", ")}.`]
        : []),
      ...refusalNotes(fit),
      ...reading.notes,
    ],
  };
}

/** Enough digits to show a value to about a tenth of its standard error, and at least four. */
function show(value: number, error: number): string {
  const needed = Math.ceil(Math.log10(Math.abs(value) / error)) + 1;
  return formatNumber(value, needed > 4 ? Math.min(needed, 15) : 4);
}

function describeParameters({ intervals, standardErrors }: FamilyFit): string {
  return Object.entries(intervals)
    .map(([name, { value }]) => `${name} ${show(value, standardErrors[name])}`)
    .join(", ");
}

function rankingRow(each: FamilyFit): Row {
  const pValue = each.goodnessOfFit?.pValue;
  const rounded = (score: number) => Number(score.toFixed(2));
  return {
    family: each.distribution.family,
    parameters: describeParameters(each),
    ...(each.logS === null ? {} : { "ln S": rounded(each.logS) }),
    margin: rounded(each.margin),
    AIC: rounded(each.aic),
    BIC: rounded(each.bic),
    "check of fit": pValue === undefined ? "too few data" : describePValue(pValue),
  };
}

function estimateRows({ intervals, standardErrors, meanLife }: FamilyFit): Row[] {
  return Object.entries({ ...intervals, "mean life": meanLife }).map(([quantity, { value, lower, upper }]) => {
    const error: number | undefined = standardErrors[quantity];
    const blur = error ?? (upper - lower) / 4;
    return {
      quantity,
      estimate: show(value, blur),
      lower: show(lower, blur),
      upper: show(upper, blur),
      "standard error": error === undefined ? "" : formatNumber(error, 3),
    };
  });
}

function refusalNotes({ refused }: Fit): string[] {
  return [...new Set(refused.map(({ reason }) => reason))].map((reason) => {
    const families = refused.filter((each) => each.reason === reason).map(({ family }) => family);
    return `Not fitted (${families.join(", ")}): ${reason}.`;
  });
}
