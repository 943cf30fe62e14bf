// Usage: npm run bench -- [NAME [ARGUMENT]...]. With no name, all of them run, each in a process of its own.
import { spawnSync } from "node:child_process";
import { besideThis } from "./support.js";

const BENCHMARKS = [
  "rare-events",
  "real-size",
  "engine",
  "trees",
  "uncertainty",
  "dynamic-trees",
  "markov",
  "fit",
  "sweeps",
  "kernel",
];
const [asked, ...rest] = process.argv.slice(2);
if (asked && !BENCHMARKS.includes(asked)) {
  console.error(`There is no benchmark "${asked}". There are: ${BENCHMARKS.join(", ")}.`);
  process.exit(2);
}
for (const name of asked ? [asked] : BENCHMARKS) {
  console.log(`## ${name}\n`);
  const script = besideThis(`${name}.ts`);
  const { status } = spawnSync(process.execPath, [...process.execArgv, script, ...rest], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
