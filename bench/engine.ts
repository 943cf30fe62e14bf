// The event loop on one thread: speed beside peers, cost against size, allocation, memory and start-up.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { GCProfiler } from "node:v8";
import {
  and,
  consecutive,
  type Distribution,
  exponential,
  type Model,
  or,
  system,
  unavailability,
  unreliability,
  weibull,
} from "meantime";
import { pipeline, repair } from "../notebooks/models/pipelines.js";
import { runCProgram, temporaryFolder } from "./c-program.js";
import { besideThis, median, printTable, timed } from "./support.js";

const EVENTS = 2e7;
const ROUNDS = 5;

/** Crude simulation to a precision that it cannot reach, so that it uses its whole budget. */
async function crude(model: Model, maxEvents = EVENTS, time?: number) {
  const options = { method: "crude", precision: 1e-9, threads: 1, seed: 1, maxEvents } as const;
  const profiler = new GCProfiler();
  profiler.start();
  const { result, seconds } = await timed(() =>
    time ? unreliability(model, { ...options, time }) : unavailability(model, options),
  );
  const bytes = profiler
    .stop()
    .statistics.reduce(
      (sum, { beforeGC, afterGC }) => sum + beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
      0,
    );
  return { rate: result.events / seconds, bytesPerEvent: bytes / result.events, value: result.value };
}

interface Speed {
  name: string;
  rate: number;
  value?: number;
}

function peer(script: string, ...style: string[]): Speed {
  const command = [besideThis(`peers/${script}`), ...style];
  return JSON.parse(execFileSync(process.env.PYTHON ?? "python3", command, { encoding: "utf8" }));
}

/** The programs take turns, so that a slow spell of the machine falls on all of them. */
async function compare(name: string, model: Model, rivals: () => Speed[]) {
  const rounds: Speed[][] = [];
  while (rounds.length < ROUNDS) rounds.push([{ name: "Meantime", ...(await crude(model)) }, ...rivals()]);
  return rounds[0].map((program, i) => ({
    Model: name,
    Program: program.name,
    "Events a second": median(rounds.map((round) => round[i].rate)).toExponential(2),
    "Meantime over it": median(rounds.map((round) => round[0].rate / round[i].rate)).toPrecision(3),
    Unavailability: program.value ? program.value.toExponential(2) : undefined,
  }));
}

function inC(name: string): Speed[] {
  const run = runCProgram(name, undefined, "crude", 2);
  return run ? [{ name: "C, for this model alone", rate: run.eventsPerSecond, value: run.value }] : [];
}

const twoPairs = system({
  components: ["a", "b"].map((name) => ({
    name,
    count: 2,
    life: weibull({ shape: 2, scale: 100 }),
    repair,
  })),
  failsWhen: or([and(["a"]), and(["b"])]),
});
const inSimPy = () => ["pumps", "pooled"].map((style) => peer("simpy-pipeline.py", style));
printTable([
  ...(await compare("EL A", pipeline("EL A"), () => [...inC("EL A"), ...inSimPy()])),
  ...(await compare("EL C", pipeline("EL C"), () => inC("EL C"))),
  ...(await compare("WL A", pipeline("WL A"), () => inC("WL A"))),
  ...(await compare("Two Weibull pairs", twoPairs, () => [peer("repyability-pairs.py")])),
]);

/** EL A with other pumps. */
function longPipeline(count: number, life: Distribution, crews: number): Model {
  const { components, ...rest } = pipeline("EL A");
  return system({
    ...rest,
    components: [{ ...components[0], count, life }],
    failsWhen: consecutive(4, ["pump"]),
    crews: { count: crews, order: "risk" },
  });
}

const LIVES = {
  exponential: (times: number) => exponential({ mean: 1000 * times }),
  "Weibull, shape 2": (times: number) => weibull({ shape: 2, scale: 1128 * times }),
  "Weibull, shape 1.5": (times: number) => weibull({ shape: 1.5, scale: 1108 * times }),
};
const sizes = [];
for (const [name, life] of Object.entries(LIVES)) {
  const models = [longPipeline(60, life(1), 1), longPipeline(6000, life(100), 1), longPipeline(6000, life(1), 100)];
  const rounds: Awaited<ReturnType<typeof crude>>[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push([]);
    for (const model of models) rounds[round].push(await crude(model, EVENTS / 4));
  }
  const ratio = (i: number) => median(rounds.map((round) => round[0].rate / round[i].rate)).toFixed(2);
  sizes.push({
    Lives: name,
    "60 units (ns an event)": median(rounds.map(([{ rate }]) => 1e9 / rate)).toFixed(0),
    "6,000 units, as many failures": ratio(1),
    "6,000 units, 100 times the failures": ratio(2),
    "Bytes allocated an event": Math.max(...rounds[ROUNDS - 1].map(({ bytesPerEvent }) => bytesPerEvent)).toFixed(1),
  });
}
printTable(sizes);

const memory = [];
for (const maxEvents of [1e6, 1e7, 1e8]) {
  await crude(pipeline("EL A"), maxEvents, 25);
  memory.push({
    "Event budget": maxEvents.toExponential(),
    "Resident memory after (MB)": (process.memoryUsage.rss() / 1e6).toFixed(0),
  });
}
printTable(memory);

const file = join(temporaryFolder, "model.json");
writeFileSync(file, JSON.stringify(twoPairs));
const commands = [];
for (const [method, measure] of [
  ["auto", "unavailability"],
  ["auto", "mttf"],
  ["simulation", "unavailability"],
]) {
  const command = [
    besideThis("../dist/cli/main.js"),
    "estimate",
    file,
    "--measure",
    measure,
    "--method",
    method,
    "--seed",
    "1",
    "--json",
  ];
  const runs = Array.from({ length: 9 }, () => {
    const started = performance.now();
    const result = JSON.parse(execFileSync(process.execPath, command, { encoding: "utf8" }));
    return { used: result.method, seconds: (performance.now() - started) / 1000 };
  }).sort((a, b) => a.seconds - b.seconds);
  commands.push({
    "`meantime estimate`": `${measure}, ${method}`,
    "Method used": runs[4].used,
    "Median wall time (s)": runs[4].seconds.toFixed(2),
  });
}
printTable(commands);
