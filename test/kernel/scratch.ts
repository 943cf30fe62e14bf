import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";
import { ROOT } from "./tools.js";

export const CLI = join(ROOT, "dist/cli/main.js");

/** A folder with the given files, removed when the suite ends. Its name has a space, as users' folders do. */
export function scratchFolder(files: Record<string, string> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "meantime test ")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export function execute(program: string, args: string[], cwd: string, env: NodeJS.ProcessEnv = {}) {
  return new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) => {
    execFile(program, args, { cwd, env: { ...process.env, ...env } }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

export const meantime = (args: string[], cwd: string, env?: NodeJS.ProcessEnv) =>
  execute(process.execPath, [CLI, ...args], cwd, env);

/** Keeps Jupyter away from the user's own kernels and settings. */
export const jupyterHome = (folder: string) => ({
  JUPYTER_DATA_DIR: join(folder, ".data"),
  JUPYTER_CONFIG_DIR: join(folder, ".config"),
  JUPYTER_PREFER_ENV_PATH: "0",
});

export const markdown = (source: string, more = {}) => ({ cell_type: "markdown", metadata: {}, source, ...more });

export const code = (source: string, ...tags: string[]) => ({
  cell_type: "code",
  metadata: { tags },
  source,
  outputs: [],
  execution_count: null,
});

export function notebook(...cells: object[]): string {
  const kernelspec = { name: "meantime", display_name: "Meantime", language: "typescript" };
  return JSON.stringify({ nbformat: 4, nbformat_minor: 4, metadata: { kernelspec }, cells }, null, 1);
}

export const PAIR = `const pair = system({
  components: [{ name: "pump", count: 2, life: weibull({ shape: 2, scale: 100 }), repair: exponential({ mean: 8 }) }],
  failsWhen: and(["pump"]),
});`;

export const LINE_PLOT = `plot({
  data: { values: [{ x: 1, y: 2 }, { x: 2, y: 3 }] },
  mark: "line",
  encoding: { x: { field: "x", type: "quantitative", title: "Hours run" }, y: { field: "y", type: "quantitative" } },
})`;
