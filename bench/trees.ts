// Times long consecutive systems. Given a folder of Open-PSA files, also times the command on each beside SCRAM:
//   npm run bench -- trees [FOLDER] [CPU SECONDS that each run may take]
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

import { consecutive, system, unreliability } from "meantime";
import { besideThis, printTable, timed } from "./support.js";

const UNITS = 1_000_000;
const K = 10;
const MOST_SECONDS_FOR_A_RING = 1;
/** SCRAM prints six digits. */
const AGREEMENT = 1e-5;
/** The exit status after SIGXCPU. */
const TIMED_OUT = 152;

const [folder, timeLimit = "300"] = process.argv.slice(2);

async function timeConsecutiveSystems(): Promise<void> {
  // A thousand groups, so that the probabilities are unequal.
  const components = Array.from({ length: 1000 }, (_, index) => ({
    name: `stretch${index}`,
    count: UNITS / 1000,
    probability: 1e-6 * (1 + (index % 7)),
  }));
  const names = components.map(({ name }) => name);
  const rows = [];
  for (const circular of [true, false]) {
    for (const strict of [true, false]) {
      const model = system({ components, failsWhen: consecutive(K, names, { circular, strict }) });
      const { result, seconds } = await timed(() => unreliability(model, { method: "exact" }));
      rows.push({
        [`System, n = ${UNITS}, k = ${K}`]: `${strict ? "strict" : "ordinary"} ${circular ? "ring" : "line"}`,
        Unreliability: result.value.toExponential(6),
        "CPU (s)": seconds.toFixed(2),
      });
      if (seconds > MOST_SECONDS_FOR_A_RING) process.exitCode = 1;
    }
  }
  printTable(rows);
}

/** Runs a program, and gives its CPU time, start-up included, and the probability that it printed, if it finished. */
function timeProgram(command: string[], probability: RegExp): { seconds: number; value?: number } {
  const script = 'ulimit -c 0; ulimit -S -t "$1"; shift; "$@"; status=$?; times; exit $status';
  const run = spawnSync("sh", ["-c", script, "sh", timeLimit, ...command], { encoding: "utf8", maxBuffer: 2 ** 28 });
  if (run.status !== 0 && run.status !== TIMED_OUT) throw new Error(`${command.join(" ")} failed: ${run.stderr}`);
  // The last two figures of `times` are the user and system time of the shell's children.
  const children = [...run.stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const seconds = children.reduce((sum, [, minutes, rest]) => sum + 60 * Number(minutes) + Number(rest), 0);
  return { seconds, value: run.status === 0 ? Number(probability.exec(run.stdout)?.[1]) : undefined };
}

function timeFaultTrees(path: string): void {
  const meantime = [process.execPath, besideThis("../dist/cli/main.js")];
  const question = ["--measure", "unreliability", "--method", "exact", "--json"];
  const scram = ["scram", "--bdd", "--probability", "true", "--limit-order", "1"];
  const totals = { ours: 0, theirs: 0 };
  const rows = [];
  const timeColumns = (ours: string, theirs: string) => ({ "Meantime (CPU s)": ours, "SCRAM (CPU s)": theirs });
  for (const file of readdirSync(path)
    .filter((name) => name.endsWith(".xml"))
    .sort()) {
    const ours = timeProgram([...meantime, "estimate", join(path, file), ...question], /"value": ([^,]+)/);
    const theirs = timeProgram([...scram, join(path, file)], /<sum-of-products [^>]*probability="([^"]+)"/);
    totals.ours += ours.seconds;
    totals.theirs += theirs.seconds;
    const isComparable = ours.value !== undefined && theirs.value !== undefined;
    const agrees = Math.abs(Number(ours.value) - Number(theirs.value)) <= AGREEMENT * Number(theirs.value);
    const [ourTime, theirTime] = [ours, theirs].map(
      ({ seconds, value }) => `${value === undefined ? "over " : ""}${seconds.toFixed(2)}`,
    );
    rows.push({
      Tree: file,
      Probability: ours.value?.toExponential(6),
      ...timeColumns(ourTime, theirTime),
      Agree: isComparable ? (agrees ? "yes" : "no") : "",
    });
    if (ours.value === undefined || (isComparable && !agrees)) process.exitCode = 1;
  }
  printTable([...rows, { Tree: "Total", ...timeColumns(totals.ours.toFixed(1), totals.theirs.toFixed(1)) }]);
  if (totals.ours > totals.theirs) process.exitCode = 1;
}

await timeConsecutiveSystems();
if (folder) timeFaultTrees(folder);
