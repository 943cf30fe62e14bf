import { checkOptionNames, checkSwitch } from "../../core/checks.js";
import { runJob } from "../../core/job.js";
import { withReport } from "../../display/displayable.js";
import { columnNames } from "../../display/layout.js";
import type { Row } from "../../display/report.js";
import { checkedChain, isMarkovChain, type MarkovChain } from "../../exact/markov/written.js";
import { checkShape } from "../../model/shape.js";
import type { Model } from "../../model/types.js";
import { runSettingsOf, SIMULATION_OPTION_NAMES } from "../options.js";
import { checkedSubject } from "../subject.js";
import { describeSweep, type SweepRecord } from "./describe.js";
import { checkTimes, requestsOf } from "./measures.js";
import { failedOutcome } from "./outcome.js";
import { varying } from "./paths.js";
import { pointsOf } from "./points.js";
import { Resumption } from "./resume.js";
import { type Design, SweepRun } from "./run.js";
import { Store } from "./store.js";
import type { Grid, PointOf, SweepOptions, SweepResult } from "./types.js";

const OPTION_NAMES = [
  "grid",
  "points",
  "measure",
  "time",
  "average",
  "uncertainty",
  "method",
  "precision",
  "commonRandomNumbers",
  "store",
  "keepOldRows",
];
const UNREACHED = failedOutcome("the time limit came before this row was found");

/**
 * Measures a system at every point of a grid or a list, on every core, and returns a row for each point and measure.
 * `model` is a function from a point to a model, or a model whose parts the parameters name by their paths.
 * A point that fails gets a row with its `error`, and the rest go on.
 *
 * @example
 * const rows = await sweep(pipeline, {
 *   grid: { "failsWhen.k": [2, 3], "crews.count": [1, 2, 3] },
 *   measure: "unavailability",
 *   store: "pipeline.store",
 * });
 * linePlot(rows, { x: "crews.count", series: "failsWhen.k" });
 */
export async function sweep<const Axes extends Grid = Record<never, never>, const Listed extends object = object>(
  model: Model | MarkovChain | ((point: PointOf<Axes> & Listed) => Model | MarkovChain | Promise<Model | MarkovChain>),
  options: SweepOptions<Axes, Listed>,
): Promise<(PointOf<Axes> & Listed & SweepResult)[]> {
  return (await recordedSweep(model, options)).rows as (PointOf<Axes> & Listed & SweepResult)[];
}

export async function recordedSweep(
  model: unknown,
  options: SweepOptions,
  onNotice?: (notice: string) => void,
): Promise<SweepRecord & { rows: SweepResult[] }> {
  checkOptionNames("sweep", options, [...OPTION_NAMES, ...SIMULATION_OPTION_NAMES]);
  return runJob("sweep", options, async (job) => {
    const design = designOf(model, options);
    const store = options.store === undefined ? undefined : await Store.open(options.store, design.seed, job);
    const resumption = store && new Resumption(store, options.keepOldRows ?? false, onNotice);
    const seed = options.seed ?? store?.seed ?? design.seed;
    const run = new SweepRun({ ...design, seed }, resumption, job);
    await run.complete(options).finally(() => store?.close());
    const { resumed = 0, notice } = resumption ?? {};
    const record = { seed, seconds: job.seconds, resumed, notice, damagedLines: store?.damagedLines ?? 0 };
    const rows = withReport(rowsOf(design, run), (rows) => describeSweep(rows, record));
    return { ...record, rows };
  });
}

function designOf(model: unknown, options: SweepOptions): Design {
  const { seed } = runSettingsOf(options);
  const commonRandomNumbers = checkSwitch("commonRandomNumbers", options.commonRandomNumbers);
  checkSwitch("keepOldRows", options.keepOldRows);
  const requests = requestsOf(options);
  const points = pointsOf(options, requests.length);
  const names = columnNames(points);
  checkTimes(requests, options, names.includes("time"));
  const design = { points, requests, seed, commonRandomNumbers };
  if (typeof model === "function") return { ...design, modelAt: async (point) => checked(await model({ ...point })) };
  checkedSubject(model);
  const paths = names.filter((name) => name !== "time");
  const varied = varying(model as object, points, paths);
  const setsWholeParts = (point: Row) =>
    paths.some((path) => typeof point[path] === "object" || typeof point[path] === "function");
  const modelAt = (point: Row) => (setsWholeParts(point) ? checked(varied(point)) : varied(point));
  return { ...design, modelName: (model as Model).name, modelAt };
}

/** For before a model becomes JSON, which would quietly drop a stray function. It is checked in full when it is measured. */
function checked(model: unknown): unknown {
  return isMarkovChain(model) ? checkedChain(model) : checkShape(model);
}

function rowsOf({ points, requests }: Design, { outcomes }: SweepRun): SweepResult[] {
  const hasTimeOption = requests.some(({ options }) => options.time !== undefined);
  const hasAverage = requests.some(({ options }) => options.average);
  return outcomes.map((outcome = UNREACHED, row) => {
    const point: Row = points[Math.floor(row / requests.length)];
    const { measure, options } = requests[row % requests.length];
    const time = hasTimeOption && { time: (options.time as number | undefined) ?? null };
    const average = hasAverage && { average: options.average === true };
    // After a spread, V8 would give each row a hidden class of its own, which is many times as slow.
    return Object.assign({}, point, { measure }, time, average, outcome) as SweepResult;
  });
}
