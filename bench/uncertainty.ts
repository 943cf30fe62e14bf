// Times the command beside SCRAM on 20,000 draws, with every probability of a static tree made a lognormal deviate:
//   npm run bench -- uncertainty [OPEN-PSA FILE]...
// Without files it takes a tree of its own.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { besideThis, printTable } from "./support.js";

const DRAWS = "20000";
const TRAINS = 12;
const EVENTS_IN_TRAIN = 25;

/** Trains of units in series, which share a support with their neighbours. The system needs all but two. */
function ownTree(): string {
  const times = (count: number, part: (index: number) => string) =>
    Array.from({ length: count }, (_, i) => part(i)).join("");
  const event = (train: number, unit: number) => `name="e${train % TRAINS}-${unit}"`;
  const inputs = (train: number) =>
    `${times(EVENTS_IN_TRAIN, (unit) => `<basic-event ${event(train, unit)}/>`)}<basic-event ${event(train + 1, 0)}/>`;
  const definitions = (train: number) =>
    `<define-gate name="train${train}"><or>${inputs(train)}</or></define-gate>` +
    times(
      EVENTS_IN_TRAIN,
      (unit) => `<define-basic-event ${event(train, unit)}><float value="0.001"/></define-basic-event>`,
    );
  const top = `<define-gate name="top"><atleast min="3">${times(TRAINS, (train) => `<gate name="train${train}"/>`)}</atleast></define-gate>`;
  return `<opsa-mef><define-fault-tree name="trains">${top}${times(TRAINS, definitions)}</define-fault-tree></opsa-mef>`;
}

/** A program's CPU time, start-up included, and the mean that it printed. */
function run(command: string[], mean: RegExp): { seconds: number; mean: number } {
  const { status, stdout, stderr } = spawnSync("sh", ["-c", '"$@" && times', "sh", ...command], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${stderr}`);
  const children = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const seconds = children.reduce((sum, [, minutes, rest]) => sum + 60 * Number(minutes) + Number(rest), 0);
  return { seconds, mean: Number(mean.exec(stdout)?.[1]) };
}

const files = process.argv.slice(2);
const trees =
  files.length > 0 ? files.map((file) => [basename(file), readFileSync(file, "utf8")]) : [["trains", ownTree()]];
const hasScram = !spawnSync("scram", ["--version"]).error;
const folder = mkdtempSync(join(tmpdir(), "meantime-"));
const path = join(folder, "tree.xml");
const rows = trees.map(([name, text]) => {
  const deviate = '<lognormal-deviate>$&<float value="3"/><float value="0.95"/></lognormal-deviate>';
  writeFileSync(path, text.replace(/<float value="[^"]+"\s*\/>/g, deviate));
  const question = `--measure unreliability --method exact --uncertainty ${DRAWS} --seed 1 --threads 1 --json`;
  const ours = run(
    [process.execPath, besideThis("../dist/cli/main.js"), "estimate", path, ...question.split(" ")],
    /"mean": ([^,]+)/,
  );
  const flags = `--bdd --probability true --uncertainty true --num-trials ${DRAWS} --limit-order 1 --seed 1`;
  const theirs = hasScram ? run(["scram", ...flags.split(" "), path], /<mean value="([^"]+)"/) : undefined;
  if (theirs && ours.seconds > theirs.seconds) process.exitCode = 1;
  return {
    Tree: name,
    Mean: ours.mean.toExponential(3),
    "SCRAM's mean": theirs?.mean.toExponential(3),
    "Meantime (CPU s)": ours.seconds.toFixed(2),
    "SCRAM (CPU s)": theirs?.seconds.toFixed(2),
  };
});
rmSync(folder, { recursive: true });
printTable(rows);
