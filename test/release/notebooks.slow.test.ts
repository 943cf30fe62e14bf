import { basename } from "node:path";
import { expect, it } from "vitest";
import { execute, jupyterHome, meantime } from "../kernel/scratch.js";
import { describeWith, pythonWith } from "../kernel/tools.js";
import { copyOfNotebooks, NOTEBOOKS } from "./manual.js";

/** Parameters that make a heavy notebook lighter. One that is not here runs as it is. */
const LIGHTER: Record<string, string[]> = {
  "baek-imperfect-repair.ipynb": ["precision=0.05", "maxCount=2500"],
  "higashiyama-strict-consecutive.ipynb": ["largest=10000"],
  "kasian.ipynb": ["precision=0.05", "maxEvents=500000"],
  "lewis.ipynb": ["precision=0.1", "maxEvents=200000"],
  "ois-selection.ipynb": ["samples=20", "sizes=[10, 30]"],
  "villen-altamirano.ipynb": ["precision=0.3", "maxEvents=2000000", "rarestRestart=1e-8"],
};

const folder = copyOfNotebooks();

it.each(NOTEBOOKS.map((path) => basename(path)))("%s runs", async (name) => {
  const parameters = (LIGHTER[name] ?? []).flatMap((parameter) => ["-p", parameter]);
  const { status, stderr } = await meantime(
    ["run", name, "--quiet", "--output", `${name}.html`, ...parameters],
    folder,
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

describeWith("nbconvert", [pythonWith("nbconvert")], (python) => {
  it.each(["quick-start.ipynb", "baek-imperfect-repair.ipynb"])("runs %s, in full, on the kernel", async (name) => {
    const env = jupyterHome(folder);
    await meantime(["install"], folder, env);
    const args = ["-m", "nbconvert", "--execute", "--to", "notebook", name];
    expect(await execute(python, args, folder, env)).toMatchObject({ status: 0 });
  });
});
