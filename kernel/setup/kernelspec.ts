import { mkdir } from "node:fs/promises";
import { homedir } from "node:os";
import { join, posix, resolve, win32 } from "node:path";
import { inFile, writeText } from "../../src/formats/files.js";
import { KERNEL_NAME, KERNELSPEC } from "../identity.js";
import { packagePath } from "../package.js";

/** A bathtub curve, for the launcher. */
const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64"><rect width="64" height="64" rx="12" fill="#0072b2"/>\
<path d="M12 16c2 22 6 29 14 29h12c8 0 12-7 14-29" fill="none" stroke="#fff" stroke-width="6" stroke-linecap="round"/></svg>\n`;

export interface Machine {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  home: string;
}

const thisMachine = (): Machine => ({ platform: process.platform, env: process.env, home: homedir() });

/** Where Jupyter looks for a user's kernels, by the rules of jupyter_core.paths. */
export function jupyterDataFolder({ platform, env, home }: Machine = thisMachine()): string {
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  if (platform === "win32")
    return env.APPDATA ? win32.join(env.APPDATA, "jupyter") : win32.join(home, ".jupyter", "data");
  if (platform === "darwin") return posix.join(home, "Library", "Jupyter");
  return posix.join(env.XDG_DATA_HOME || posix.join(home, ".local", "share"), "jupyter");
}

/** Registers this copy of the kernel, run by this Node, for the user or under a prefix. Returns the folder written. */
export async function installKernel(prefix?: string): Promise<string> {
  const data = prefix === undefined ? jupyterDataFolder() : join(prefix, "share", "jupyter");
  const folder = resolve(data, "kernels", KERNEL_NAME);
  const spec = {
    // An interrupt inside a timer's callback skips Node's bookkeeping, which the check would take for corruption.
    argv: [
      process.execPath,
      "--no-force-async-hooks-checks",
      packagePath("dist/kernel/protocol/main.js"),
      "{connection_file}",
    ],
    display_name: KERNELSPEC.display_name,
    language: KERNELSPEC.language,
    interrupt_mode: "message",
  };
  await inFile(folder, () => mkdir(folder, { recursive: true }));
  await writeText(join(folder, "kernel.json"), `${JSON.stringify(spec, null, 2)}\n`);
  await writeText(join(folder, "logo-svg.svg"), LOGO);
  return folder;
}
