import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, it } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const isWindows = process.platform === "win32";

/** The PATH with the project's virtual environment in front. */
export const TOOL_PATH = [join(ROOT, ".venv", isWindows ? "Scripts" : "bin"), process.env.PATH].join(delimiter);

function pathsOf(...names: string[]): string[] {
  const files = names.map((name) => (isWindows ? `${name}.exe` : name));
  return TOOL_PATH.split(delimiter).flatMap((folder) => files.map((file) => join(folder, file)).filter(existsSync));
}

export interface Tool {
  path: string | undefined;
  howToEnable: string;
}

/** A Python that has the given modules. */
export function pythonWith(...modules: string[]): Tool {
  const probe = `import importlib.util as u; exit(not all(map(u.find_spec, ${JSON.stringify(modules)})))`;
  return {
    path: pathsOf("python3", "python").find((python) => spawnSync(python, ["-c", probe]).status === 0),
    howToEnable: "run: python3 -m venv .venv && .venv/bin/pip install -r test/kernel/requirements.txt",
  };
}

export function chromium(): Tool {
  return {
    path: process.env.CHROMIUM || pathsOf("chromium", "chromium-browser", "google-chrome")[0],
    howToEnable: "put chromium on the PATH, or set CHROMIUM to a Chromium or Chrome program",
  };
}

/** A suite that gets its tools' paths. Without a tool it is skipped, and says so; under CI it fails. */
export function describeWith(name: string, tools: Tool[], suite: (...paths: string[]) => void): void {
  const paths = tools.flatMap(({ path }) => path ?? []);
  if (paths.length === tools.length) {
    describe(name, () => suite(...paths));
    return;
  }
  const advice = tools.flatMap(({ path, howToEnable }) => (path ? [] : howToEnable)).join("; and ");
  it(name, ({ skip }) => {
    if (process.env.CI) throw new Error(`A tool is missing. To get it, ${advice}`);
    skip(`To enable it, ${advice}`);
  });
}
