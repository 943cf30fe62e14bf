import { type Command, Option } from "commander";
import { METHODS } from "../src/analysis/options.js";
import { parseNumber, topFlag } from "./conventions.js";

/** The flags of every subcommand that simulates a model. Their names are the library's options. */
export function addSimulationFlags(command: Command): Command {
  return command
    .addOption(topFlag())
    .option("--seed <N>", "the same seed gives the same result (default: random)", parseNumber)
    .option("--threads <N>", "threads to simulate on (default: one for each core)", parseNumber)
    .option("--queue <URL>", "simulate on the workers of this Redis queue (redis://… or rediss://…)")
    .option("--time-limit <SECONDS>", "stop then, with what has been found", parseNumber)
    .option("--max-events <N>", "the budget of simulated events (default: 1e9)", parseNumber);
}

export function addEstimateFlags(command: Command): Command {
  command
    .option("--time <T>", "the end of a mission, or the moment of an availability", parseNumber)
    .option("--average", "for unavailability: its mean from 0 to the time, which IEC 61508 calls PFDavg")
    .option("--uncertainty <N>", "draw the uncertain parameters N times, and add the measure's spread", parseNumber)
    .addOption(new Option("--method <METHOD>", "how to find it (default: auto)").choices(METHODS))
    .option("--precision <SHARE>", "the 95% interval's half width over the value (default: 0.05)", parseNumber);
  return addSimulationFlags(command);
}
