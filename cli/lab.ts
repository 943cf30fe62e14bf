import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Command } from "commander";
import { KERNEL_NAME } from "../kernel/identity.js";
import { argumentsToOpen, notebookFolder } from "../kernel/setup/examples.js";
import { findJupyterLab } from "../kernel/setup/jupyterlab.js";
import { installKernel } from "../kernel/setup/kernelspec.js";

async function lab(words: string[]): Promise<void> {
  const named = words[0]?.startsWith("-") ? undefined : words.shift();
  const [program, ...args] = findJupyterLab(console.log);
  console.log(`Registered the kernel in ${await installKernel()}`);
  const place = await notebookFolder(named, console.log);
  const defaultKernel = `--MappingKernelManager.default_kernel_name=${KERNEL_NAME}`;
  const jupyter = spawn(program, [...args, ...argumentsToOpen(place), defaultKernel, ...words], { stdio: "inherit" });
  // A terminal sends Ctrl-C to Jupyter too, which asks before it stops.
  process.on("SIGINT", () => process.stdin.isTTY || jupyter.kill("SIGTERM"));
  process.on("SIGTERM", () => jupyter.kill("SIGTERM"));
  const [code] = await once(jupyter, "exit");
  process.exitCode = code ?? 1;
}

export function define(command: Command): void {
  command
    .description("open JupyterLab on the example notebooks or on a folder, and set it up first if it is missing")
    .usage("[FOLDER] [JupyterLab's options]")
    .argument(
      "[WORDS...]",
      "a folder or notebook to open, then options for JupyterLab, such as --no-browser --port 8899",
    )
    .allowUnknownOption()
    .action(lab);
}
