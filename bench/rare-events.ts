// CPU time to ±10% on one thread for the 20 rows of Villén-Altamirano's Tables 1 to 4: in one process, as separate
// commands, and in C. Given a pattern, it takes only the models that match: npm run bench -- rare-events "EL [AB]"
import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { unavailability, unreliability } from "meantime";
import { pipeline, printedLongRuns, printedMissions } from "../notebooks/models/pipelines.js";
import { runCProgram, temporaryFolder } from "./c-program.js";
import { besideThis, median, printTable, timed } from "./support.js";

interface Row {
  name: string;
  time?: number;
}

const SEEDS = [1, 2, 3, 4, 5];
const COMMAND_SEEDS = SEEDS.slice(0, 2);
const MOST_C_SECONDS = { restart: 5, window: 0.75, bias: 0.75 };
const ROWS: Row[] = [
  ...printedMissions.map(({ model, time }) => ({ name: model, time })),
  ...printedLongRuns.filter(({ mtbf }) => mtbf).map(({ model }) => ({ name: model })),
].filter(({ name }) => name.match(process.argv[2] ?? ""));
if (ROWS.length === 0) throw new Error(`No model matches "${process.argv[2]}". Their names go from EL A to WL F.`);

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const mean = (values: number[]) => sum(values) / values.length;

async function inThisProcess({ name, time }: Row, seed: number) {
  const model = pipeline(name);
  const options = { method: "simulation", precision: 0.1, threads: 1, seed } as const;
  const run = await timed(() => (time ? unreliability(model, { ...options, time }) : unavailability(model, options)));
  if (!run.result.converged) throw new Error(run.result.warnings[0]);
  return { value: run.result.value, seconds: run.seconds };
}

/** The CPU time of a whole command. Node cannot tell that of a child process, so a shell does. */
function asCommand({ name, time }: Row, seed: number): number {
  const file = join(temporaryFolder, "model.json");
  writeFileSync(file, JSON.stringify(pipeline(name)));
  const measure = time ? `unreliability --time ${time}` : "unavailability";
  const flags = `--measure ${measure} --method simulation --precision 0.1 --threads 1 --seed ${seed} --json`;
  const command = [process.execPath, besideThis("../dist/cli/main.js"), "estimate", file, ...flags.split(" ")];
  const script = 'LC_ALL=C TIMEFORMAT="%U %S"; time "$@"';
  const { error, status, stdout, stderr } = spawnSync("bash", ["-c", script, "-", ...command], { encoding: "utf8" });
  if (status !== 0 || !JSON.parse(stdout).converged) throw error ?? new Error(`${name}: ${stdout}${stderr}`);
  return sum(stderr.trim().split(/\s/).slice(-2).map(Number));
}

function inC({ name, time }: Row) {
  const runs = Object.entries(MOST_C_SECONDS).flatMap(([method, seconds]) => {
    const run = runCProgram(name, time, method, seconds);
    return run ? [{ method, value: run.value, seconds: run.secondsToTenPercent }] : [];
  });
  return runs.length > 0 ? { restart: runs[0], best: runs.toSorted((a, b) => a.seconds - b.seconds)[0] } : undefined;
}

// The programs take turns on each row, so that a slow spell of the machine falls on all of them.
const table = [];
const totals: Record<string, number> = {};
for (const row of ROWS) {
  const runs = [];
  for (const seed of SEEDS) runs.push(await inThisProcess(row, seed));
  const c = inC(row);
  const times = Object.entries({
    "One process": mean(runs.map(({ seconds }) => seconds)),
    Commands: mean(COMMAND_SEEDS.map((seed) => asCommand(row, seed))),
    ...(c && { "C, RESTART": c.restart.seconds, "C, best": c.best.seconds }),
  });
  for (const [program, seconds] of times) totals[program] = (totals[program] ?? 0) + seconds;
  table.push({
    Model: row.name,
    Measure: row.time ? `unreliability at ${row.time}` : "unavailability",
    Value: mean(runs.map(({ value }) => value)).toExponential(2),
    ...(c && { "Value in C": c.best.value.toExponential(2) }),
    ...inSeconds(times),
    ...(c && { "Best sampler": c.best.method }),
  });
}

function inSeconds(times: [string, number][]) {
  return Object.fromEntries(times.map(([program, seconds]) => [`${program} (s)`, seconds.toFixed(3)]));
}

printTable([...table, { Model: "Total", ...inSeconds(Object.entries(totals)) }]);
if ("C, best" in totals) {
  printTable(
    ["One process", "Commands"].map((way) => ({
      Meantime: way,
      "Speed over C's RESTART": (totals["C, RESTART"] / totals[way]).toFixed(2),
      "Speed over C's best": (totals["C, best"] / totals[way]).toFixed(2),
    })),
  );
}

const firstJobs: number[][] = SEEDS.map((seed) => {
  const command = [...process.execArgv, besideThis("first-job.ts"), String(seed)];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: "utf8" }));
});
printTable(
  ["As a process's first job, CPU", "The same, wall", "As its seventh job, CPU"].map((when, i) => ({
    "20 pumps, k = 3": when,
    Seconds: median(firstJobs.map((times) => times[i])).toFixed(2),
  })),
);
