// Times long consecutive systems. Given folders of Open-PSA files, also times the command on each beside SCRAM:
//   npm run bench -- trees [FOLDER]... [CPU SECONDS that each run may take]
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

import { consecutive, system, unreliability } from "meantime";
import { besideThis, printTable, timed } from "./support.js";

const UNITS = 1_000_000;
const K = 10;
const MOST_SECONDS_FOR_A_RING = 1;
/** SCRAM prints six digits. */
const AGREEMENT = 1e-5;
/** SCRAM finds a success branch by subtracting from 1. */
const ROUNDING = 1e-16;
/** The exit status after SIGXCPU. */
const TIMED_OUT = 152;
const NOT_FOUND = 127;
const SECONDS_OF_A_LARGE_TREE = 20;
/** Five seconds for eleven files of the generic PWR model. */
const MOST_SECONDS_FOR_A_PLANT_FILE = 5 / 11;
const BASIC_EVENT =
  /<define-basic-event name="([^"]+)">\s*(?:<label>[^<]*<\/label>\s*)?<float value="([^"]+)"\s*\/>\s*<\/define-basic-event>/g;

const folders = process.argv.slice(2).filter((argument) => Number.isNaN(Number(argument)));
const timeLimit = process.argv.slice(2).find((argument) => !folders.includes(argument)) ?? "300";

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

interface Run {
  /** CPU time, start-up included. */
  seconds: number;
  /** The probabilities that it printed, by name, if it finished. */
  values?: Map<string, number>;
  isRefused: boolean;
}

/** `probabilities` finds each name, which may be empty, and its value. */
function timeProgram(command: string[], probabilities: RegExp): Run {
  const script = 'ulimit -c 0; ulimit -S -t "$1"; shift; "$@"; status=$?; times; exit $status';
  const run = spawnSync("sh", ["-c", script, "sh", timeLimit, ...command], { encoding: "utf8", maxBuffer: 2 ** 28 });
  if (run.status === NOT_FOUND) throw new Error(`${command.join(" ")} failed: ${run.stderr}`);
  // The last two figures of `times` are the user and system time of the shell's children.
  const children = [...run.stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const seconds = children.reduce((sum, [, minutes, rest]) => sum + 60 * Number(minutes) + Number(rest), 0);
  const found = [...run.stdout.matchAll(probabilities)].map(([, name, value]) => [name, Number(value)] as const);
  return {
    seconds,
    values: run.status === 0 ? new Map(found) : undefined,
    isRefused: run.status !== 0 && run.status !== TIMED_OUT,
  };
}

const SCRAM = ["scram", "--bdd", "--probability", "true", "--limit-order", "1"];
const meantime = (...args: string[]) => [process.execPath, besideThis("../dist/cli/main.js"), ...args, "--json"];

interface Comparison {
  file: string;
  ours: Run;
  theirs: Run;
}

function compareFaultTree(path: string): Comparison {
  const question = ["--measure", "unreliability", "--method", "exact"];
  return {
    file: basename(path),
    ours: timeProgram(meantime("estimate", path, ...question), /"value"(): (\S+),/g),
    theirs: timeProgram([...SCRAM, path], /<sum-of-products ()[^>]*probability="([^"]+)"/g),
  };
}

/** SCRAM does not finish unless the events of probability 0 and 1 are made house events for it. */
function compareEventTrees(path: string): Comparison {
  const switches = new Set<string>();
  const folded = readFileSync(path, "utf8")
    .replace(BASIC_EVENT, (whole, name, value) => {
      if (Number(value) !== 0 && Number(value) !== 1) return whole;
      switches.add(name);
      return `<define-house-event name="${name}"><constant value="${Number(value) === 1}"/></define-house-event>`;
    })
    .replace(/<basic-event name="([^"]+)"/g, (whole, name) =>
      switches.has(name) ? `<house-event name="${name}"` : whole,
    );
  const folder = mkdtempSync(join(tmpdir(), "meantime-"));
  writeFileSync(join(folder, "folded.xml"), folded);
  const theirs = timeProgram([...SCRAM, join(folder, "folded.xml")], /<sequence name="([^"]+)" value="([^"]+)"/g);
  rmSync(folder, { recursive: true });
  const ours = timeProgram(meantime("sequences", path), /"sequence": "([^"]+)",\s*"value": (\S+)/g);
  return { file: basename(path), ours, theirs };
}

function agree({ ours, theirs }: Comparison): boolean | undefined {
  if (!ours.values || !theirs.values) return undefined;
  const isClose = ([name, value]: [string, number]) =>
    Math.abs(Number(ours.values?.get(name)) - value) <= AGREEMENT * value + ROUNDING;
  return ours.values.size === theirs.values.size && [...theirs.values].every(isClose);
}

const secondsOf = (runs: readonly Run[]) => runs.reduce((sum, { seconds }) => sum + seconds, 0);

function timeFolder(folder: string): void {
  const paths = readdirSync(folder).flatMap((name) => (name.endsWith(".xml") ? join(folder, name) : []));
  const hasEventTrees = paths.some((path) => readFileSync(path, "utf8").includes("<define-event-tree"));
  const all = paths.sort().map(hasEventTrees ? compareEventTrees : compareFaultTree);
  const valid = all.filter(({ ours, theirs }) => !(ours.isRefused && theirs.isRefused));
  const small = valid.filter(({ theirs }) => theirs.values && theirs.seconds < SECONDS_OF_A_LARGE_TREE);
  const row = (File: string, comparisons: readonly Comparison[]) => {
    const [ourTime, theirTime] = (["ours", "theirs"] as const).map((side) => {
      const runs = comparisons.map((comparison) => comparison[side]);
      return `${runs.every(({ values }) => values) ? "" : "over "}${secondsOf(runs).toFixed(2)}`;
    });
    const verdicts = comparisons.map(agree);
    const Agree = verdicts.includes(false) ? "no" : verdicts.includes(true) ? "yes" : "";
    return { File, "Meantime (CPU s)": ourTime, "SCRAM (CPU s)": theirTime, Agree };
  };
  printTable([
    ...valid.map((comparison) => row(comparison.file, [comparison])),
    row(`The ${small.length} that take SCRAM under ${SECONDS_OF_A_LARGE_TREE} s`, small),
  ]);
  for (const { file } of all.filter((comparison) => !valid.includes(comparison))) console.log(`Both refuse ${file}.\n`);
  const allowed = hasEventTrees
    ? MOST_SECONDS_FOR_A_PLANT_FILE * small.length
    : secondsOf(small.map(({ theirs }) => theirs));
  const isSlow = secondsOf(small.map(({ ours }) => ours)) > allowed;
  if (isSlow || valid.some((comparison) => !comparison.ours.values || agree(comparison) === false))
    process.exitCode = 1;
}

await timeConsecutiveSystems();
folders.forEach(timeFolder);
