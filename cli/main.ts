#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { VERSION } from "../kernel/package.js";
import { InputError } from "../src/core/errors.js";
import { printable } from "../src/core/printable.js";
import { EXIT_BAD_INPUT } from "./conventions.js";
import { guardStandardOutput, printError } from "./output.js";

const SUBCOMMANDS = [
  "estimate",
  "lifetimes",
  "fit",
  "repairs",
  "cutsets",
  "sequences",
  "sweep",
  "worker",
  "run",
  "install",
  "lab",
];

const program = new Command("meantime").description("System reliability: exact answers, simulation and fitting.");
program.version(VERSION).exitOverride();
program.configureOutput({ outputError: (text, write) => write(text.split("\n").map(printable).join("\n")) });

// Only the subcommand that was asked for is loaded, so that none pays for another's imports.
const asked = SUBCOMMANDS.filter((name) => name === process.argv[2]);
for (const name of asked.length > 0 ? asked : SUBCOMMANDS) {
  const subcommand: { define(command: Command): void } = await import(`./${name}.js`);
  subcommand.define(program.command(name));
}

guardStandardOutput();
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof InputError) printError(error.message);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
}
