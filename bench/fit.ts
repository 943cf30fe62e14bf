// Fits four families to a million complete lifetimes beside SciPy, and each other kind of life data, at 100,000 rows,
// beside SurPyval. PYTHON names an interpreter that has both. Arguments choose among the kinds.
import { execFileSync } from "node:child_process";

import { fit, functionsOf, gamma, lognormal, weibull } from "meantime";
import { KINDS } from "./life-models.js";
import { besideThis, median, printTable, timed } from "./support.js";

const PYTHON = process.env.PYTHON ?? "python3";
const COUNT = 1_000_000;
const LEAST_SPEED_UP = 5;
const ROWS = 100_000;
const RUNS = 7;
/** A peer that has taken this long is not run again. */
const PEER_SECONDS = 20;
const LEAST_SPEED_UP_OF_KINDS = 3;
const SOURCES = [
  weibull({ shape: 1.5, scale: 1000 }),
  gamma({ shape: 0.5, scale: 20 }),
  lognormal({ mu: 3, sigma: 1 }),
];

function fitInSciPy(times: Float64Array): { version: string; seconds: number; means: Record<string, number> } {
  const script = besideThis("peers/scipy-fit.py");
  return JSON.parse(execFileSync(PYTHON, [script], { input: times, encoding: "utf8" }));
}

async function besideSciPy(): Promise<void> {
  // Both sides first fit a small sample, so that neither is charged for loading or compiling code.
  for (const source of SOURCES) fit(functionsOf(source).sample({ count: COUNT / 20, seed: 2 }));

  const rows = [];
  for (const source of SOURCES) {
    const times = Float64Array.from(functionsOf(source).sample({ count: COUNT, seed: 1 }));
    const { result, seconds } = await timed(async () => fit(times));
    const peer = fitInSciPy(times);
    const differences = result.fits.map(({ distribution, meanLife }) =>
      Math.abs(peer.means[distribution.family] / meanLife.value - 1),
    );
    rows.push({
      Data: source.family,
      "Meantime (CPU s)": seconds.toFixed(2),
      [`SciPy ${peer.version} (CPU s)`]: peer.seconds.toFixed(2),
      "Speed-up": (peer.seconds / seconds).toFixed(1),
      "Largest difference in mean life": Math.max(...differences).toExponential(0),
    });
    if (peer.seconds < LEAST_SPEED_UP * seconds) process.exitCode = 1;
  }
  printTable(rows);
}

/** Our time includes every interval and check of the result. The peer's is that of its estimates. */
async function besideSurPyval(kinds: string[]): Promise<void> {
  const rows = [];
  for (const kind of kinds) {
    const { columns, run } = KINDS[kind](ROWS);
    const runs = [];
    while (runs.length < RUNS) runs.push(await timed(async () => run()));
    const call = [besideThis("peers/surpyval-fit.py"), kind, String(RUNS), String(PEER_SECONDS)];
    const peer = JSON.parse(execFileSync(PYTHON, call, { input: JSON.stringify(columns), encoding: "utf8" }));
    const speedUp = median(peer.seconds) / median(runs.map(({ seconds }) => seconds));
    rows.push({
      Kind: kind,
      "Meantime (median CPU s)": median(runs.map(({ seconds }) => seconds)).toFixed(3),
      [`SurPyval ${peer.version} (median CPU s)`]: median(peer.seconds).toFixed(2),
      "Speed-up": speedUp.toFixed(1),
      "Speed-up of the first run": (peer.seconds[0] / runs[0].seconds).toFixed(1),
      "Difference in an estimate": Math.abs(peer.estimate / runs[0].result - 1).toExponential(0),
    });
    if (speedUp < LEAST_SPEED_UP_OF_KINDS) process.exitCode = 1;
  }
  printTable(rows);
}

const asked = process.argv.slice(2);
if (asked.length === 0) await besideSciPy();
await besideSurPyval(Object.keys(KINDS).filter((kind) => asked.length === 0 || asked.includes(kind)));
