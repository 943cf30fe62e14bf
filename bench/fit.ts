// Fits all four families to a million complete lifetimes, here and in SciPy. PYTHON names an interpreter that has it.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { fit, functionsOf, gamma, lognormal, weibull } from "meantime";

const COUNT = 1_000_000;
const LEAST_SPEED_UP = 5;
const SOURCES = [
  weibull({ shape: 1.5, scale: 1000 }),
  gamma({ shape: 0.5, scale: 20 }),
  lognormal({ mu: 3, sigma: 1 }),
];

function fitInSciPy(times: Float64Array): { version: string; seconds: number; means: Record<string, number> } {
  const script = fileURLToPath(new URL("peers/scipy-fit.py", import.meta.url));
  return JSON.parse(execFileSync(process.env.PYTHON ?? "python3", [script], { input: times, encoding: "utf8" }));
}

// Both sides first fit a small sample, so that neither is charged for loading or compiling code.
for (const source of SOURCES) fit(functionsOf(source).sample({ count: COUNT / 20, seed: 2 }));

console.log(
  "| Data | Meantime (CPU s) | SciPy (CPU s) | SciPy's version | Speed-up | Largest difference in mean life |",
);
console.log("| --- | ---: | ---: | --- | ---: | ---: |");
for (const source of SOURCES) {
  const times = Float64Array.from(functionsOf(source).sample({ count: COUNT, seed: 1 }));
  const started = process.cpuUsage();
  const { fits } = fit(times);
  const { user, system } = process.cpuUsage(started);
  const seconds = (user + system) / 1e6;
  const peer = fitInSciPy(times);
  const speedUp = peer.seconds / seconds;
  const differences = fits.map(({ distribution, meanLife }) =>
    Math.abs(peer.means[distribution.family] / meanLife.value - 1),
  );
  const cells = [seconds.toFixed(2), peer.seconds.toFixed(2), peer.version, speedUp.toFixed(1)];
  console.log(`| ${source.family} | ${cells.join(" | ")} | ${Math.max(...differences).toExponential(0)} |`);
  if (speedUp < LEAST_SPEED_UP) process.exitCode = 1;
}
