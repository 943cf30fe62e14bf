import { formatNumber, formatPercent } from "../display/numbers.js";
import type { Report, Row } from "../display/report.js";
import { describeReading } from "../formats/life-data/describe.js";
import { isScaleFamily } from "./families.js";
import type { FamilyFit, Fit, FitTest, ModeFit } from "./types.js";
import { describePValue } from "./warnings.js";

/** Margins under these are a likelihood ratio of less than e. */
const CLOSE_MARGIN = { OIS: 1, AIC: 2 };

export function describeFit(fit: Fit): Report {
  const { criterion, exponentialTest, fits, data, modes, at, stress, stressTests } = fit;
  const reading = describeReading(data.reading);
  const rivals = fits.slice(1).filter(({ margin }) => margin < CLOSE_MARGIN[criterion]);
  const isRanked = fits.length + fit.refused.length > 1;
  const verb = fit.units.failures === 0 ? "Lower bound" : isRanked ? "Best fit" : "Fit";
  const conditions = at ? ` at ${describeLevel(Object.keys(at), Object.values(at))}` : "";
  const verdict = (test?: FitTest | null) =>
    test ? `${test.adequate ? "adequate" : "rejected"} (${describePValue(test.pValue)})` : undefined;
  return {
    title: `${verb}${modes ? " of all modes together" : ""}${conditions}: ${fit.selected} (${describeParameters(fits[0])})`,
    facts: {
      ...reading.facts,
      "ranked by": isRanked ? describeCriterion(fit) : undefined,
      "laws of stress":
        stress &&
        Object.entries(stress)
          .map(([column, law]) => `${law} in ${column}`)
          .join(", "),
      "check of the laws": verdict(stressTests?.laws),
      "one shape for all levels": verdict(stressTests?.commonShape),
      "constant hazard": exponentialTest
        ? `${exponentialTest.adequate ? "the exponential is adequate" : "rejected"} (${describePValue(exponentialTest.pValue)})`
        : undefined,
    },
    tables: [
      { rows: fits.map(rankingRow), digits: 12 },
      { caption: `The ${fit.selected}, with ${formatPercent(fit.confidence)} intervals`, rows: estimateRows(fits[0]) },
      ...(modes
        ? [{ caption: "Each mode, with the others as survivors", rows: modes.flatMap(modeRows), maxRows: 100 }]
        : []),
    ],
    warnings: fit.warnings,
    notes: [
      ...(rivals.length > 0 ? [`Too close to rule out: ${rivals.map((each) => each.family).join(", ")}.`] : []),
      ...refusalNotes(fit),
      ...reading.notes,
    ],
  };
}

export function describeLevel(columns: readonly string[], values: readonly number[]): string {
  return columns.map((column, i) => `${column} ${formatNumber(values[i], 6)}`).join(", ");
}

function describeCriterion({ criterion, units, stress, shape, fits, data }: Fit): string {
  if (criterion === "OIS") return "OIS, largest ln S first";
  const obstacles: [unknown, string][] = [
    [units.leftCensored + units.intervalCensored, "inspection data"],
    [stress, "accelerated tests"],
    [data.entry?.some((age) => age > 0), "late entry"],
    [shape, "a fixed shape"],
  ];
  const obstacle = obstacles.find(([applies]) => applies)?.[1];
  return `AIC, since OIS does not apply to ${obstacle ?? `the ${fits.find(({ family }) => !isScaleFamily(family))?.family}`}`;
}

/** Enough digits to show a value to about a tenth of its standard error, and at least four. */
function show(value: number, error: number): string {
  const needed = Math.ceil(Math.log10(Math.abs(value) / error)) + 1;
  return formatNumber(value, needed > 4 ? Math.min(needed, 15) : 4);
}

function describeParameters({ distribution, intervals, standardErrors }: FamilyFit): string {
  const fixed = distribution.family === "weibull" && !intervals.shape ? [`shape fixed at ${distribution.shape}`] : [];
  const estimated = Object.entries(intervals).map(
    ([name, { value }]) => `${name} ${show(value, standardErrors[name])}`,
  );
  return [...fixed, ...estimated].join(", ");
}

function rankingRow(each: FamilyFit): Row {
  const pValue = each.goodnessOfFit?.pValue;
  const rounded = (score: number) => Number(score.toFixed(2));
  return {
    family: each.family,
    parameters: describeParameters(each),
    ...(each.logS === null ? {} : { "ln S": rounded(each.logS) }),
    margin: rounded(each.margin),
    AIC: rounded(each.aic),
    BIC: rounded(each.bic),
    "check of fit": pValue === undefined ? "too few data" : describePValue(pValue),
  };
}

function modeRows({ name, units, selected, fits }: ModeFit): Row[] {
  const heading = { mode: name, failures: units.failures, family: selected };
  const blank = { mode: "", failures: "", family: "" };
  return estimateRows(fits[0]).map(({ "standard error": _, ...row }, i) => ({
    ...(i === 0 ? heading : blank),
    ...row,
  }));
}

function estimateRows({ intervals, standardErrors, meanLife, coefficientIntervals = {} }: FamilyFit): Row[] {
  const coefficients = Object.entries(coefficientIntervals).map(
    ([name, interval], i) => [i > 0 ? `coefficient of ${name}` : name, interval] as const,
  );
  return [...Object.entries({ ...intervals, "mean life": meanLife }), ...coefficients].map(
    ([quantity, { value, lower, upper }]) => {
      const error: number | undefined = standardErrors[quantity];
      const blur = error ?? (upper - lower) / 4;
      return {
        quantity,
        estimate: show(value, blur),
        lower: show(lower, blur),
        upper: show(upper, blur),
        "standard error": error === undefined ? "" : formatNumber(error, 3),
      };
    },
  );
}

function refusalNotes({ refused }: Fit): string[] {
  return [...new Set(refused.map(({ reason }) => reason))].map((reason) => {
    const families = refused.filter((each) => each.reason === reason).map(({ family }) => family);
    return `Not fitted (${families.join(", ")}): ${reason}.`;
  });
}
