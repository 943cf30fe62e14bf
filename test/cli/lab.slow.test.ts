import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { notebookFolder } from "../../kernel/setup/examples.js";
import { jupyterHome, meantime, scratchFolder } from "../kernel/scratch.js";

/** Stands in for Python: it makes an environment by copying itself, and prints any other command. */
const PYTHON = `#!/bin/sh
case "$1 $2" in
  --version*) echo "Python $VERSION" ;;
  "-m venv") /bin/mkdir -p "$4/bin" && /bin/cp "$0" "$4/bin/python" ;;
  "-m pip") echo "python $*"; exit $PIP_STATUS ;;
  *) echo "python $*" ;;
esac
`;

const folder = scratchFolder({
  "bin/python3": PYTHON,
  "package/notebooks/a.ipynb": "[Sweeps](../docs/sweeps.md)",
  "package/docs/sweeps.md": "[Study](../notebooks/a.ipynb)",
  "package/notebooks/data/b.csv": "1",
});
chmodSync(join(folder, "bin/python3"), 0o755);

vi.mock("../../kernel/package.js", () => ({ packagePath: (step: string) => join(folder, "package", step) }));

describe.runIf(process.platform !== "win32")("meantime lab without Jupyter", () => {
  const lab = (env: NodeJS.ProcessEnv) =>
    meantime(["lab", ".", "--port", "8899"], folder, {
      ...jupyterHome(folder),
      PATH: join(folder, "bin"),
      VERSION: "3.12.1",
      PIP_STATUS: "0",
      ...env,
    });

  it.each([{ PATH: "" }, { VERSION: "3.7.3" }])(
    "says what to install if there is no recent Python: %j",
    async (env) => {
      expect(await lab(env)).toMatchObject({ status: 2, stderr: expect.stringMatching(/needs Python 3.*apt install/) });
    },
  );

  it("leaves nothing behind if pip fails", async () => {
    expect(await lab({ PIP_STATUS: "1" })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("pip could not"),
    });
    expect(readdirSync(join(folder, ".data/meantime"))).toEqual([]);
  });

  it("sets up a pinned JupyterLab once, says so, registers the kernel, and passes options on", async () => {
    const launch = `python -m jupyterlab ${folder} --MappingKernelManager.default_kernel_name=meantime --port 8899\n`;
    const [first, second] = [await lab({}), await lab({})];
    expect(first.stdout).toMatch(/Setting up JupyterLab 4.*pip install.* jupyterlab==4\.\d+\.\d+/s);
    expect(second.stdout).toBe(`Registered the kernel in ${folder}/.data/kernels/meantime\n${launch}`);
  });
});

describe("the example notebooks of an installed package", () => {
  it("are copied to the user's folder, where missing ones return and edits stay", async () => {
    process.chdir(folder);
    const copy = await notebookFolder(undefined, () => {});
    writeFileSync(join(copy, "a.ipynb"), "edited");
    rmSync(join(copy, "data"), { recursive: true });
    expect(await notebookFolder(undefined, () => {})).toBe(join(folder, "meantime-notebooks"));
    expect(["a.ipynb", "data/b.csv"].map((name) => readFileSync(join(copy, name), "utf8"))).toEqual(["edited", "1"]);
  });

  it("come with the manual, and the links between the two stay inside the folder", async () => {
    const copy = await notebookFolder(join(folder, "linked"), () => {});
    expect(["a.ipynb", "docs/sweeps.md"].map((name) => readFileSync(join(copy, name), "utf8"))).toEqual([
      "[Sweeps](docs/sweeps.md)",
      "[Study](../a.ipynb)",
    ]);
  });

  it("fill a named folder only if it is new", async () => {
    const hasExample = async (name: string) =>
      existsSync(join(await notebookFolder(join(folder, name), () => {}), "a.ipynb"));
    expect([await hasExample("new"), await hasExample("bin")]).toEqual([true, false]);
  });
});
