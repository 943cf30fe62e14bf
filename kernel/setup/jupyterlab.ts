import { spawnSync } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../src/core/errors.js";
import { jupyterDataFolder } from "./kernelspec.js";

const JUPYTERLAB_VERSION = "4.7.0";
const OLDEST_PYTHON_MINOR = 11;
const PYTHONS = ["python3", "python", "py", "python3.14", "python3.13", "python3.12", "python3.11"];

export type CommandLine = [program: string, ...args: string[]];

/** The major and minor version that a program prints, or zeros if it is not there. */
function versionOf([program, ...args]: CommandLine): number[] {
  const { status, stdout } = spawnSync(program, [...args, "--version"], { encoding: "utf8" });
  return (status === 0 && /(\d+)\.(\d+)/.exec(stdout)?.slice(1).map(Number)) || [0, 0];
}

function findPython(): string {
  const python = PYTHONS.find((name) => {
    const [major, minor] = versionOf([name]);
    return major === 3 && minor >= OLDEST_PYTHON_MINOR;
  });
  if (python) return python;
  throw new InputError(
    `JupyterLab needs Python 3.${OLDEST_PYTHON_MINOR} or later, and none is on the PATH. Install it (Debian or Ubuntu: ` +
      "apt install python3 python3-venv; macOS: brew install python; Windows: from python.org) and try again. " +
      "`meantime run` runs notebooks without Python.",
  );
}

function setUp(environment: string, python: string, say: (text: string) => void): void {
  const systemPython = findPython();
  say(`JupyterLab 4 was not found. Setting up JupyterLab ${JUPYTERLAB_VERSION} in ${environment}, once.`);
  const step = ([program, ...args]: CommandLine, complaint: string) => {
    if (spawnSync(program, args, { stdio: "inherit" }).status === 0) return;
    rmSync(environment, { recursive: true, force: true });
    throw new InputError(complaint);
  };
  step(
    [systemPython, "-m", "venv", "--clear", environment],
    `${systemPython} could not make a virtual environment. On Debian or Ubuntu: apt install python3-venv`,
  );
  step(
    [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", `jupyterlab==${JUPYTERLAB_VERSION}`],
    "pip could not install JupyterLab; its own message is above",
  );
}

/** The command for JupyterLab 4 or later: the one on the PATH, or else a private one, which is set up if need be. */
export function findJupyterLab(say: (text: string) => void): CommandLine {
  if (versionOf(["jupyter-lab"])[0] >= 4) return ["jupyter-lab"];
  const environment = resolve(jupyterDataFolder(), "meantime", `jupyterlab-${JUPYTERLAB_VERSION}`);
  const python = join(environment, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
  // Written last, so that a set-up that was cut short is begun again.
  const mark = join(environment, "complete");
  if (!existsSync(mark) || !existsSync(python)) {
    setUp(environment, python, say);
    writeFileSync(mark, "");
  }
  return [python, "-m", "jupyterlab"];
}
