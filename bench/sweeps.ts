// Speed on more cores, and how a sweep's time and memory grow. Each run has a process of its own, so it pays for
// starting and warming its threads.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";

import { consecutive, exponential, lognormal, spaced, sweep, system, unavailability, weibull } from "meantime";
import { besideThis, printTable, timed } from "./support.js";

const REPEATS = 3;
const POINTS = 10_000;

const wearing = system({
  components: [
    { name: "pump", count: 20, life: weibull({ shape: 2, scale: 300 }), repair: lognormal({ mu: 1.21, sigma: 0.8 }) },
  ],
  failsWhen: consecutive(2, ["pump"]),
  crews: { count: 1 },
});
const memoryless = system({
  components: [{ name: "pump", count: 4, life: exponential({ rate: 1e-3 }), repair: exponential({ rate: 0.1 }) }],
  failsWhen: consecutive(2, ["pump"]),
  crews: { count: 1 },
});

interface Settings {
  threads?: number;
  points?: number;
  store?: string;
}

const CRUDE = { method: "crude", seed: 1 } as const;

const estimateTo =
  (precision: number) =>
  async ({ threads }: Settings) => [await unavailability(wearing, { ...CRUDE, precision, threads })];

/** Each returns its values, to show that they do not depend on where they were computed. */
const JOBS = {
  "One estimate to 1%": estimateTo(0.01),
  "One estimate to 0.5%": estimateTo(0.005),
  "Sweep of 40 simulated points": ({ threads }: Settings) => {
    const grid = { "pump.life.scale": spaced(200, 400, { count: 20 }), "crews.count": [1, 2] };
    return sweep(wearing, { ...CRUDE, grid, measure: "unavailability", precision: 0.04, threads });
  },
  growth: ({ points = POINTS, ...settings }: Settings) => {
    const grid = { "pump.life.rate": spaced(1e-5, 1e-2, { count: points, scale: "log" }) };
    return sweep(memoryless, { grid, measure: "unavailability", seed: 1, ...settings });
  },
};

interface Figures {
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
  total: number;
}

async function measureHere(name: keyof typeof JOBS, settings: Settings): Promise<Figures> {
  const started = performance.now();
  const { result: results, seconds: cpuSeconds } = await timed<{ value: number; converged: boolean }[]>(() =>
    JOBS[name](settings),
  );
  if (!results.every(({ converged }) => converged)) throw new Error(`${name} did not converge`);
  return {
    seconds: (performance.now() - started) / 1000,
    cpuSeconds,
    megabytes: process.resourceUsage().maxRSS / 1024,
    total: results.reduce((sum, { value }) => sum + value, 0),
  };
}

function measure(name: keyof typeof JOBS, settings: Settings): Figures {
  const args = [...process.execArgv, besideThis("sweeps.ts"), name, JSON.stringify(settings)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

const middleOf = <Run extends { seconds: number }>(runs: Run[]) =>
  runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];

function printSpeeds(): void {
  const rows = [];
  for (const name of ["One estimate to 1%", "One estimate to 0.5%", "Sweep of 40 simulated points"] as const) {
    let alone: Figures | undefined;
    for (const threads of new Set([1, 2, availableParallelism()])) {
      const runs = Array.from({ length: REPEATS }, () => measure(name, { threads }));
      const { seconds, cpuSeconds } = middleOf(runs);
      alone ??= middleOf(runs);
      const isSame = runs.every(({ total }) => total === alone?.total) ? "yes" : "NO";
      rows.push({
        Job: name,
        Threads: threads,
        [`Wall s (median of ${REPEATS})`]: seconds.toFixed(2),
        "CPU s": cpuSeconds.toFixed(2),
        "Speed-up": (alone.seconds / seconds).toFixed(2),
        "Same bits": isSame,
      });
    }
  }
  printTable(rows);
}

/** The whole `meantime sweep`, with its start and its store, writing a CSV file. */
function asCommand(folder: string): Pick<Figures, "seconds"> {
  const [model, output] = ["model.json", "rows.csv"].map((name) => join(folder, name));
  writeFileSync(model, JSON.stringify(memoryless));
  const question = ["--vary", `pump.life.rate=1e-5..1e-2:${POINTS}:log`, "--measure", "unavailability", "--seed", "1"];
  const started = performance.now();
  execFileSync(process.execPath, [besideThis("../dist/cli/main.js"), "sweep", model, ...question, "-o", output]);
  return { seconds: (performance.now() - started) / 1000 };
}

function printExactPoints(): void {
  const ways: Record<string, (folder: string) => Pick<Figures, "seconds"> & Partial<Figures>> = {
    "One thread": () => measure("growth", { threads: 1 }),
    Defaults: () => measure("growth", {}),
    "Defaults, with a store": (folder) => measure("growth", { store: join(folder, "store") }),
    "meantime sweep, with a store": (folder) => asCommand(folder),
  };
  printTable(
    Object.entries(ways).map(([way, run]) => {
      const { seconds, cpuSeconds } = middleOf(Array.from({ length: REPEATS }, () => inNewFolder(run)));
      return {
        [`${POINTS} exact points`]: way,
        [`Wall s (median of ${REPEATS})`]: seconds.toFixed(2),
        "CPU s": cpuSeconds?.toFixed(2),
      };
    }),
  );
}

function printGrowth(folder: string): void {
  const rows = [];
  for (const points of [1000, 10_000, 100_000]) {
    const settings = { points, store: join(folder, `${points}.store`) };
    const [{ seconds, cpuSeconds, megabytes }, again] = [measure("growth", settings), measure("growth", settings)];
    rows.push({
      "Exact points": points,
      "Wall s": seconds.toFixed(2),
      "CPU ms a point": ((1000 * cpuSeconds) / points).toFixed(2),
      "Peak MB": megabytes.toFixed(0),
      "Store MB": (statSync(settings.store).size / 1e6).toFixed(1),
      "Resuming, wall s": again.seconds.toFixed(2),
    });
  }
  printTable(rows);
}

function inNewFolder<Result>(work: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "meantime-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [name, settings] = process.argv.slice(2);
if (name) console.log(JSON.stringify(await measureHere(name as keyof typeof JOBS, JSON.parse(settings))));
else {
  printExactPoints();
  inNewFolder(printGrowth);
  printSpeeds();
}
