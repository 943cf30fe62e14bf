// CPU time to ±10% on one thread, pilots included, for the 20 rows of Villén-Altamirano's Tables 1 to 4.
import { execFileSync } from "node:child_process";
import { type Model, unavailability, unreliability } from "meantime";
import { pipeline, printedLongRuns, printedMissions } from "../notebooks/models/pipelines.js";
import { runCProgram } from "./c-program.js";
import { besideThis, median, printTable, timed } from "./support.js";

const SEEDS = [1, 2, 3, 4, 5];
const C_SECONDS = 6;
const ROWS: { name: string; time?: number }[] = [
  ...printedMissions.map(({ model, time }) => ({ name: model, time })),
  ...printedLongRuns.filter(({ mtbf }) => mtbf).map(({ model }) => ({ name: model })),
];

async function measure(model: Model, time: number | undefined, seed: number) {
  const options = { method: "simulation", precision: 0.1, threads: 1, seed } as const;
  const run = await timed(() => (time ? unreliability(model, { ...options, time }) : unavailability(model, options)));
  if (!run.result.converged) throw new Error(run.result.warnings[0]);
  return run;
}

const firstJobs: number[][] = SEEDS.map((seed) =>
  JSON.parse(
    execFileSync(process.execPath, [...process.execArgv, besideThis("first-job.ts"), String(seed)], {
      encoding: "utf8",
    }),
  ),
);
printTable(
  ["As a process's first job, CPU", "The same, wall", "As its seventh job, CPU"].map((when, i) => ({
    "20 pumps, k = 3": when,
    Seconds: median(firstJobs.map((times) => times[i])).toFixed(2),
  })),
);

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const results = [];
for (const { name, time } of ROWS) {
  const runs = [];
  for (const seed of SEEDS) runs.push(await measure(pipeline(name), time, seed));
  const [restart, ...others] = ["restart", "window", "bias"].map(
    (method) => runCProgram(name, time, method, method === "restart" ? C_SECONDS : 1)?.secondsToTenPercent,
  );
  const best = restart && Math.min(...[restart, ...others].map((seconds) => seconds || Infinity));
  const value = sum(runs.map(({ result }) => result.value)) / SEEDS.length;
  results.push({ name, time, value, seconds: sum(runs.map(({ seconds }) => seconds)) / SEEDS.length, restart, best });
}

const times = (seconds: number, restart?: number, best?: number) => ({
  "Meantime (s)": seconds.toFixed(2),
  ...(restart && { "C, RESTART (s)": restart.toFixed(2), "C, best sampler (s)": best?.toFixed(2) }),
});
printTable([
  ...results.map(({ name, time, value, seconds, restart, best }) => ({
    Model: name,
    Measure: time ? `unreliability at ${time}` : "unavailability",
    Value: value.toExponential(2),
    ...times(seconds, restart, best),
  })),
  {
    Model: "Total",
    ...times(...(["seconds", "restart", "best"].map((key) => sum(results.map((row) => row[key] ?? 0))) as [number])),
  },
]);
