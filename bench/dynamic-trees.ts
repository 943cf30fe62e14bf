// Times Galileo files beside Storm, for the MTTF and the unreliability at time 1. PYTHON names an interpreter with stormpy.
//   npm run bench -- dynamic-trees [FOLDER] [CPU SECONDS that each run may take] [PATTERN of file names]
// Each run has a new process and one thread, and its CPU time is counted from reading the file to the answer.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

import { mttf, readModel, unreliability } from "meantime";
import { besideThis, printTable, timed } from "./support.js";

const MEASURES = ["unreliability", "mttf"];
const MOST_SECONDS_WHERE_STORM_FAILS = 10;
/** Storm's solvers stop at about this relative or absolute error. */
const [AGREEMENT, ROUNDING] = [1e-5, 1e-12];
/** The exit status after SIGXCPU. */
const TIMED_OUT = 152;

interface Run {
  value: number;
  seconds: number;
  halfWidth?: number;
  method?: string;
}

async function solveHere(path: string, measure: string): Promise<void> {
  const options = { precision: 0.05, seed: 1, threads: 1 };
  const { result, seconds } = await timed(async () => {
    const model = await readModel(path);
    return measure === "mttf" ? mttf(model, options) : unreliability(model, { ...options, time: 1 });
  });
  const { value, lower, upper, method, converged } = result;
  if (!converged) process.exitCode = 1;
  console.log(JSON.stringify({ value: String(value), seconds, halfWidth: (upper - lower) / 2, method }));
}

function launch(command: string[], timeLimit: string): Run | "over" | "refused" {
  const script = 'ulimit -c 0; ulimit -S -t "$1"; shift; "$@"; exit $?';
  const run = spawnSync("sh", ["-c", script, "sh", timeLimit, ...command], { encoding: "utf8", maxBuffer: 2 ** 28 });
  if (run.stderr.includes("No module named")) throw new Error(run.stderr);
  if (run.status !== 0) return run.status === TIMED_OUT ? "over" : "refused";
  const printed = JSON.parse(run.stdout.slice(run.stdout.lastIndexOf("{")));
  return { ...printed, value: printed.value === "inf" ? Infinity : Number(printed.value) };
}

function agree(ours: Run, theirs: Run): boolean {
  const slack = 2 * (ours.halfWidth ?? 0) + AGREEMENT * ours.value + ROUNDING;
  return ours.value === theirs.value || (ours.value < Infinity && Math.abs(ours.value - theirs.value) <= slack);
}

async function compare(folder: string, timeLimit: string, pattern: RegExp): Promise<void> {
  const meantime = [process.execPath, ...process.execArgv, besideThis("dynamic-trees.ts"), "--solve"];
  const storm = [process.env.PYTHON ?? "python3", besideThis("peers/storm-dft.py")];
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".dft"));
  const timeColumns = (ours: string, theirs: string) => ({ "Meantime (CPU s)": ours, "Storm (CPU s)": theirs });
  const shown = (run: Run | string) => (typeof run === "string" ? run : run.seconds.toFixed(2));
  const totals = { ours: 0, theirs: 0 };
  const rows = [];
  for (const file of files.filter((name) => pattern.test(name)).sort()) {
    if (!(await readModel(join(folder, file)).catch(() => undefined))) continue;
    for (const measure of MEASURES) {
      const [ours, theirs] = [meantime, storm].map((program) =>
        launch([...program, join(folder, file), measure], timeLimit),
      );
      const [own, peer] = [ours, theirs].map((run) => (typeof run === "string" ? undefined : run));
      if (peer) {
        totals.ours += own?.seconds ?? Number(timeLimit);
        totals.theirs += peer.seconds;
      }
      if (!own || (!peer && own.seconds > MOST_SECONDS_WHERE_STORM_FAILS)) process.exitCode = 1;
      rows.push({
        Tree: file,
        Measure: measure,
        Value: own?.value.toExponential(6),
        Method: own?.method,
        ...timeColumns(shown(ours), shown(theirs)),
        Storm: own && peer && (agree(own, peer) ? "agrees" : peer.value.toExponential(6)),
      });
    }
  }
  const total = timeColumns(totals.ours.toFixed(1), totals.theirs.toFixed(1));
  printTable([...rows, { Tree: "Total, where Storm answers", ...total }]);
  if (totals.ours > totals.theirs) process.exitCode = 1;
}

const [first, ...rest] = process.argv.slice(2);
if (first === "--solve") await solveHere(rest[0], rest[1]);
else if (first) await compare(first, rest[0] ?? "40", new RegExp(rest[1] ?? ""));
else console.log("Name a folder of Galileo files, such as Storm's or DFTCalc's examples, to time them beside Storm.\n");
