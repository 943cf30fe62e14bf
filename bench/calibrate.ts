// How often nominal 95% intervals hold the exact answer, with the default options.
// Usage: npm run calibrate -- [--method simulation] [--seeds 200] [--only REGEX] [--max-events N] [--precision P]
import { parseArgs } from "node:util";
import {
  type Estimate,
  type EstimateOptions,
  type Method,
  MethodError,
  mtbf,
  mttf,
  unavailability,
  unreliability,
} from "meantime";
import { CASES } from "./calibration/cases.js";
import { printTable, timed } from "./support.js";

const MEASURES = { unreliability, unavailability, mttf, mtbf };
const LEAST_OVERALL = 0.94;
const LEAST_ON_ANY = 0.9;
const text = (fallback?: string) => ({ type: "string", default: fallback }) as const;
const { values } = parseArgs({
  options: {
    method: text("simulation"),
    seeds: text("200"),
    only: text(""),
    "max-events": text(),
    precision: text("0.05"),
  },
});
const method = values.method as Method;
const seeds = Number(values.seeds);
const budget = values["max-events"] && { maxEvents: Number(values["max-events"]) };

const percent = (share: number) => (Number.isNaN(share) ? "" : `${(100 * share).toFixed(1)}%`);
const rows = [];
const totals = { covered: 0, converged: 0, worst: 1 };
for (const { name, model, measure, time, truth: known } of CASES.filter(({ name }) =>
  new RegExp(values.only ?? "").test(name),
)) {
  const ask = (options: EstimateOptions) => MEASURES[measure](model, { ...options, ...(time && { time }) });
  const truth = known ?? (await ask({ method: "exact" })).value;
  const runs: Estimate[] = [];
  const { seconds } = await timed(async () => {
    for (let seed = 1; seed <= seeds; seed++) {
      runs.push(await ask({ method, seed, threads: 1, precision: Number(values.precision), ...budget }));
      // A method that cannot converge here would use up its whole budget on every seed.
      if (seed === 3 && !runs.some((run) => run.converged)) break;
    }
  }).catch((error) => (error instanceof MethodError ? { seconds: 0 } : Promise.reject(error)));
  if (runs.length === 0) continue;

  const converged = runs.filter((run) => run.converged);
  const covered = converged.filter(({ lower, upper }) => lower <= truth && truth <= upper).length;
  totals.covered += covered;
  totals.converged += converged.length;
  totals.worst = Math.min(totals.worst, covered / runs.length);
  rows.push({
    Model: name,
    Measure: time ? `${measure} at ${time}` : measure,
    Exact: truth.toExponential(2),
    Converged: `${converged.length} of ${runs.length}`,
    Covered: percent(covered / converged.length),
    "Mean error": percent(converged.reduce((sum, run) => sum + run.value / truth - 1, 0) / converged.length),
    "CPU (s)": (seconds / runs.length).toFixed(2),
    Warns: runs.some((run) => run.warnings.some((warning) => warning.includes("too confident"))) ? "yes" : "",
  });
  console.error(Object.values(rows[rows.length - 1]).join("  "));
}
const overall = totals.covered / totals.converged;
printTable([...rows, { Model: "All", Converged: String(totals.converged), Covered: percent(overall) }]);
if (method === "simulation" && (overall < LEAST_OVERALL || totals.worst < LEAST_ON_ANY)) process.exitCode = 1;
