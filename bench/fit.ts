// Fits all four families to a million complete lifetimes, here and in SciPy. PYTHON names an interpreter that has it.
import { execFileSync } from "node:child_process";

import { fit, functionsOf, gamma, lognormal, weibull } from "meantime";
import { besideThis, printTable, timed } from "./support.js";

const COUNT = 1_000_000;
const LEAST_SPEED_UP = 5;
const SOURCES = [
  weibull({ shape: 1.5, scale: 1000 }),
  gamma({ shape: 0.5, scale: 20 }),
  lognormal({ mu: 3, sigma: 1 }),
];

function fitInSciPy(times: Float64Array): { version: string; seconds: number; means: Record<string, number> } {
  const script = besideThis("peers/scipy-fit.py");
  return JSON.parse(execFileSync(process.env.PYTHON ?? "python3", [script], { input: times, encoding: "utf8" }));
}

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
