// Runs the built command on small jobs, so that kernel/code-cache.ts saves the code that such jobs compile.
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { SAVING_VARIABLE } from "../kernel/code-cache.js";

const FOLDER = "dist/cache";

const MODEL = JSON.stringify({
  format: 1,
  components: [
    {
      name: "pump",
      count: 4,
      life: { family: "exponential", rate: 1e-4 },
      repair: { family: "gamma", shape: 2, scale: 4 },
    },
  ],
  failsWhen: { gate: "consecutive", k: 3, of: ["pump"] },
});

const COMPILE = `const { createCompiler } = await import("./dist/kernel/compiler/compiler.js");
createCompiler(process.cwd()).compile(${JSON.stringify(`const model = system(${MODEL});\nawait mttf(model);`)});`;

const ESTIMATE = ["dist/cli/main.js", "estimate", "-", "--measure", "unreliability", "--time", "100"];

/** Each run adds to the cache of the one before. */
const RUNS = [
  ["--input-type=module", "--eval", COMPILE],
  ESTIMATE,
  [...ESTIMATE, "--method", "simulation", "--precision", "0.3", "--seed", "1", "--threads", "1"],
  ESTIMATE.with(2, "notebooks/models/cooling.xml"),
  ["dist/cli/main.js", "sequences", "notebooks/models/leak.xml", "--time", "24"],
];

export function saveCodeCaches(): void {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  const env = { ...process.env, [SAVING_VARIABLE]: "1" };
  for (const args of RUNS) {
    const { status, stderr } = spawnSync(process.execPath, args, { input: MODEL, env });
    // Everything works without a cache, so this is no reason to fail an install.
    if (status !== 0) console.warn(`A run that saves compiled code has failed:\n${stderr}`);
  }
}
