import type { Command } from "commander";
import { installKernel } from "../kernel/setup/kernelspec.js";

export function define(command: Command): void {
  command
    .description("register the kernel with Jupyter, with no need of Python")
    .option("--prefix <FOLDER>", "install under FOLDER/share/jupyter, as for a virtual environment, not for the user")
    .action(async ({ prefix }: { prefix?: string }) => {
      console.log(`Registered the kernel in ${await installKernel(prefix)}`);
    });
}
