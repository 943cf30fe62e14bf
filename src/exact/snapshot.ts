import { checkNonNegative } from "../core/checks.js";
import { InputError, MethodError } from "../core/errors.js";
import type { CompiledModel } from "../model/compile.js";
import { runsOf } from "../model/subsystems/runs.js";
import type { Chances } from "./chances.js";
import { checkIndependent, leavesOf } from "./independence.js";
import { leafChances } from "./leaves/leaf.js";

/** The units' chances of being down at a time, or without one in the long run. `purpose` begins any complaint. */
export function snapshotOf(model: CompiledModel, time: number | undefined, purpose: string): Chances {
  if (time !== undefined) checkNonNegative("time", time);
  const unrepaired = model.groups.find(({ life, repair }) => life && !repair);
  if (time === undefined && unrepaired) {
    throw new InputError(`${purpose} needs a time, because ${unrepaired.name} is never repaired`);
  }
  try {
    const leaky = model.groups.find((group) => group.coverage < 1);
    if (leaky) throw new MethodError(`${leaky.name} has imperfect coverage`);
    const outlook = time === undefined ? "long run" : "at a time";
    checkIndependent(model, outlook);
    const leaves = leavesOf(runsOf(model), outlook);
    if (leaves.some(({ history }) => history.period)) throw new MethodError("inspections keep it from settling");
    return leafChances(leaves, time ?? Infinity);
  } catch (error) {
    if (error instanceof MethodError) {
      error.message = `${purpose} needs each unit's own, exact chance of being down, but ${error.message}. failureModes finds by simulation which cut sets matter most.`;
    }
    throw error;
  }
}
