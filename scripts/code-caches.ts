// Runs the built command on small jobs, so that kernel/code-cache.ts saves the code that such jobs compile.
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { SAVING_VARIABLE } from "../kernel/code-cache.js";

const FOLDER = "dist/cache";

const pumps = (life: object, repair: object, crews?: object) =>
  JSON.stringify({
    format: 1,
    components: [{ name: "pump", count: 4, life, repair }],
    failsWhen: { gate: "consecutive", k: 3, of: ["pump"] },
    crews,
  });

const MEMORYLESS = pumps({ family: "exponential", rate: 1e-4 }, { family: "gamma", shape: 2, scale: 4 });
const AGEING = pumps(
  { family: "weibull", shape: 2, scale: 1000 },
  { family: "lognormal", mu: 1, sigma: 0.5 },
  { count: 1, order: "risk" },
);

const COMPILE = `const { createCompiler } = await import("./dist/kernel/compiler/compiler.js");
createCompiler(process.cwd()).compile(${JSON.stringify(`const model = system(${MEMORYLESS});\nawait mttf(model);`)});`;

const command = (words: string) => ["dist/cli/main.js", ...words.split(" ")];
const ROUGHLY = "--method simulation --precision 0.3 --seed 1 --threads 1";

/** Arguments and standard input. Each run adds to the cache of the one before. */
const RUNS: [args: string[], input?: string][] = [
  [["--input-type=module", "--eval", COMPILE]],
  [command("estimate - --measure unreliability --time 100"), MEMORYLESS],
  [command("estimate - --measure mttf"), MEMORYLESS],
  [command(`estimate - --measure unreliability --time 100 ${ROUGHLY}`), MEMORYLESS],
  [command(`estimate - --measure unavailability ${ROUGHLY}`), AGEING],
  [command("estimate notebooks/models/cooling.xml --measure unreliability --time 100")],
  [command("sequences notebooks/models/leak.xml --time 24")],
];

export function saveCodeCaches(): void {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  const env = { ...process.env, [SAVING_VARIABLE]: "1" };
  for (const [args, input] of RUNS) {
    const { status, stderr } = spawnSync(process.execPath, args, { input, env });
    // Everything works without a cache, so this is no reason to fail an install.
    if (status !== 0) console.warn(`A run that saves compiled code has failed:\n${stderr}`);
  }
}
