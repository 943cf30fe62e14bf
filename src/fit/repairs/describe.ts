import { formatCount, formatNumber, formatPercent } from "../../display/numbers.js";
import type { Report } from "../../display/report.js";
import { describeOrigin } from "../../formats/life-data/describe.js";
import { describePValue } from "../warnings.js";
import type { RepairFit, RepairModel } from "./types.js";

const FEW_FAILURES = 10;
const CLOSE_MARGIN = 2;
const TITLES: Record<RepairModel, string> = {
  minimal: "minimal repair, as bad as old",
  renewal: "renewal, as good as new",
  imperfect: "imperfect repair",
};

function countFailures({ data }: RepairFit): number {
  return data.units.reduce((sum, { failures }) => sum + failures.length, 0);
}

export function repairWarnings(fitted: RepairFit): string[] {
  const { data, selected, trendTest, refused } = fitted;
  const failed = countFailures(fitted);
  const warnings = [...(data.reading.warnings ?? [])];
  if (failed < FEW_FAILURES) {
    warnings.push(`With ${failed} ${failed === 1 ? "failure" : "failures"}, the ranking and the intervals are rough.`);
  }
  if (fitted.fits.length === 1) warnings.push(`Only one model could be fitted, since ${refused[0].reason}.`);
  if (selected === "renewal" && trendTest && trendTest.trend !== "none" && failed > FEW_FAILURES * data.units.length) {
    warnings.push(`The rate of failures is ${trendTest.trend}, which renewal does not explain. See meanFailuresPlot.`);
  }
  return warnings;
}

export function describeRepairs(fitted: RepairFit): Report {
  const { selected, life, improvement, fits, trendTest, data } = fitted;
  const origin = describeOrigin(data.reading);
  const rivals = fits.slice(1).filter(({ margin }) => margin < CLOSE_MARGIN);
  const rounded = (score: number) => Number(score.toFixed(2));
  const parameters = Object.entries({ shape: life.shape, scale: life.scale, improvement }).map(
    ([name, value]) => `${name} ${formatNumber(value)}`,
  );
  return {
    title: `Best fit: ${TITLES[selected]} (${parameters.join(", ")})`,
    facts: {
      units: formatCount(data.units.length),
      failures: formatCount(countFailures(fitted)),
      ...origin.facts,
      "trend in the rate": trendTest
        ? `${trendTest.trend} (Laplace's test, ${describePValue(trendTest.pValue)})`
        : undefined,
    },
    tables: [
      {
        caption: `Ranked by AIC, with ${formatPercent(fitted.confidence)} intervals`,
        digits: { AIC: 12, margin: 12 },
        rows: fits.map(({ model, improvement, intervals, aic, margin }) => ({
          model,
          shape: intervals.shape,
          scale: intervals.scale,
          improvement: intervals.improvement ?? String(improvement),
          AIC: rounded(aic),
          margin: rounded(margin),
        })),
      },
    ],
    warnings: fitted.warnings,
    notes: [
      ...(rivals.length > 0 ? [`Too close to rule out: ${rivals.map(({ model }) => model).join(", ")}.`] : []),
      ...(fits.length > 1 ? fitted.refused.map(({ model, reason }) => `Not fitted (${model}): ${reason}.`) : []),
      ...origin.notes,
    ],
  };
}
