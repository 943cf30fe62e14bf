import { setFlagsFromString } from "node:v8";
import { SAVING_VARIABLE } from "../kernel/code-cache.js";

const V8_VERSION = Number.parseInt(process.versions.v8, 10);

/**
 * Half of a short simulation's CPU time goes on optimising its code. These flags make that cheaper, and long runs no slower.
 * They are for Node 20 and 22, as later versions gain nothing. Node compiles its own modules afresh once a flag has changed,
 * so call this after they have loaded.
 */
export function favourShortRuns(): void {
  // Code that was saved under other flags would be refused at the next start.
  if (V8_VERSION > 12 || process.env[SAVING_VARIABLE]) return;
  setFlagsFromString("--no-turbo-loop-peeling");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=300");
  if (V8_VERSION === 11) setFlagsFromString("--interrupt-budget=250000");
}
