import { checkNonNegative } from "../core/checks.js";
import { MethodError } from "../core/errors.js";
import { type CompiledModel, compileModel } from "../model/compile.js";
import { canReverse } from "../model/gate-rules.js";
import { timedProbabilities } from "../model/parameters/timed.js";
import type { Leaves } from "./leaves/leaf.js";
import type { ExactQuestion } from "./types.js";

/** At how many times a probability is seen not to fall. */
const CHECKS = 200;

/** The leaves that `leavesFor` gives a model, with their own histories for probabilities that change with the time. */
export function withTimedLeaves(model: CompiledModel, leavesFor: (fixed: CompiledModel) => Leaves[]): Leaves[] {
  const timed = timedProbabilities(model.parameters);
  if (!model.parameters || timed.size === 0) return leavesFor(model);
  return leavesFor(compileModel(model.parameters.model(0))).map((leaves) => {
    const probability = timed.get(model.groupOf[leaves.first]);
    if (!probability) return leaves;
    const at = (time: number) => {
      const down = probability.at(time);
      return { down, up: 1 - down };
    };
    return { ...leaves, history: { at, breaks: (end) => probability.breaks(end) } };
  });
}

/**
 * Refuses a question that the model's probabilities cannot answer, because one is unknown or changes with the time.
 * For a question about one instant, it gives the model with the probabilities of that instant, which any method takes.
 */
export function withProbabilitiesFor(
  model: CompiledModel,
  { measure, times, average }: Pick<ExactQuestion, "measure" | "times" | "average">,
): CompiledModel {
  const { parameters } = model;
  const open = parameters?.slots.filter(({ cell }) => cell.isUnknown || cell.isTimed) ?? [];
  if (!parameters || open.length === 0) return model;
  const unknown = open.find(({ cell }) => cell.isUnknown);
  if (unknown || !times) throw parameters.whyNoNumber(unknown ?? open[0]);
  if (measure === "unreliability") checkFailuresLast(model, times[times.length - 1]);
  checkNoOtherUseOfTime(model);
  return times.length === 1 && !average ? compileModel(parameters.model(times[0])) : model;
}

/** A fixed probability is of being down from the start, which is another thing wherever the order of events matters. */
function checkNoOtherUseOfTime({ structure, suspendsWhileDown }: CompiledModel): void {
  const feature = structure.dynamicFeature ?? (suspendsWhileDown ? "units that are suspended" : undefined);
  if (feature)
    throw new MethodError(`a probability that changes with the time has no meaning in a model with ${feature}`);
}

/** Being down at a time is having failed by then, only if nothing brings the system back up. */
function checkFailuresLast({ groups, structure, parameters }: CompiledModel, end: number): void {
  const refuse = (cause: string) => {
    throw new MethodError(
      `the chance of a first failure is not known, because ${cause}. Ask for the unavailability at a time.`,
    );
  };
  const timed = timedProbabilities(parameters);
  const restored = groups.find(
    ({ repair, replacement }, index) => repair || replacement || timed.get(index)?.isRestored,
  );
  if (restored) refuse(`${restored.name} is repaired, and some units have only a probability at each time`);
  const highest = new Float64Array(groups.length);
  for (let step = 0; step <= CHECKS; step++) {
    for (const [index, probability] of timed) {
      const value = probability.at((end * step) / CHECKS);
      if (value < highest[index] * (1 - 1e-9)) refuse(`the probability of ${groups[index].name} falls with the time`);
      highest[index] = value;
    }
  }
  const changes = new Uint8Array(structure.unitCount + structure.gates.length);
  groups.forEach(({ first, count }, index) => {
    if (timed.has(index)) changes.fill(1, first, first + count);
  });
  structure.gates.forEach((gate, index) => {
    if (!gate.inputs.some((input) => changes[input])) return;
    if (canReverse(gate)) refuse("the tree is not coherent, so a failure can bring the system back up");
    changes[structure.unitCount + index] = 1;
  });
}

/** The model with a number for each probability: that of a time, if one is given. */
export const modelAt = (model: CompiledModel, time: number | undefined): CompiledModel =>
  withProbabilitiesFor(model, {
    measure: "unavailability",
    times: time === undefined ? undefined : [checkNonNegative("time", time)],
  });
