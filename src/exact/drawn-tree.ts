import { LimitError, MethodError } from "../core/errors.js";
import { integrate } from "../math/quadrature.js";
import { type CompiledModel, compileModel } from "../model/compile.js";
import { featuresOf } from "../model/features.js";
import type { Group } from "../model/groups.js";
import type { Parameters, Slot } from "../model/parameters/parameters.js";
import { timedProbabilities } from "../model/parameters/timed.js";
import { allocateChances, type Chance, type Chances } from "./chances.js";
import { foldConstants } from "./circuit/constants.js";
import { checkIndependent, leavesOf, type Outlook, outlookOf } from "./independence.js";
import { withProbabilitiesFor } from "./timed-probabilities.js";
import { TopEvent } from "./top-event.js";
import type { ExactQuestion } from "./types.js";
import { perform } from "./work.js";

const PLAIN_GATES = ["and", "or", "atLeast", "not", "xor"];
const TOLERANCE = 1e-7;

/** Writes a group's chances at a time, under the present draw, at its first unit. */
type Refresh = (time: number) => void;

/**
 * For an uncertainty analysis of a tree whose units have closed forms: a function that gives the answer under the
 * present draw of `parameters`, from a diagram that is built once. Undefined for any other model or question.
 */
export async function drawnTree(
  model: CompiledModel,
  parameters: Parameters,
  question: Omit<ExactQuestion, "onlyIfQuick">,
): Promise<(() => Chance) | undefined> {
  const { measure, times: [end] = [Infinity], average, job } = question;
  if (!["unreliability", "unavailability"].includes(measure) || !isPlain(model, parameters.slots)) return undefined;
  const outlook = outlookOf({ ...question, onlyIfQuick: false });
  const units = allocateChances(model.unitCount);
  const { down, up } = units;
  const changing: { first: number; count: number; write: Refresh }[] = [];
  const refresh = (time: number, which = changing) => {
    parameters.program.setTime(time < Infinity ? time : 0);
    for (const { first, count, write } of which) {
      write(time);
      if (count === 1) continue;
      down.fill(down[first], first, first + count);
      up.fill(up[first], first, first + count);
    }
  };

  withProbabilitiesFor(model, question);
  const slotsOf = model.groups.map((): Slot[] => []);
  for (const slot of parameters.slots) slotsOf[slot.component as number].push(slot);
  try {
    checkIndependent(model, outlook);
    const all = model.groups.map((group, i) => ({
      first: group.first,
      count: group.count,
      write: refreshOf(group, slotsOf[i], parameters, outlook, units),
    }));
    refresh(end, all);
    for (const [i, entry] of all.entries()) if (average || slotsOf[i].length > 0) changing.push(entry);
  } catch (error) {
    if (error instanceof MethodError) return undefined;
    throw error;
  }
  const evaluate = await perform(new TopEvent(foldConstants(model), job).evaluator(units), job);
  const at = (time: number) => {
    refresh(time);
    return evaluate();
  };
  if (!average) return () => at(end);

  const timed = [...timedProbabilities(parameters).values()];
  const meanOf = (side: keyof Chance) => {
    // Repairs settle early on, where a rule over the whole range would not look.
    const breaks = [...new Set([end / 1e4, end / 100, ...timed.flatMap((probability) => probability.breaks(end))])];
    const { value, converged } = integrate((time) => at(time)[side], 0, end, { breaks, tolerance: TOLERANCE });
    if (!converged) throw new LimitError("the mean over time has not settled for one of the draws");
    return value / end;
  };
  return () => {
    const mean = meanOf("down");
    return { down: mean, up: mean < 0.9 ? 1 - mean : meanOf("up") };
  };
}

function isPlain(model: CompiledModel, slots: readonly Slot[]): boolean {
  return (
    featuresOf(model).length === 0 &&
    model.structure.gates.every(({ kind }) => PLAIN_GATES.includes(kind)) &&
    model.groups.every(({ coverage, improvement }) => coverage === 1 && improvement === 1) &&
    slots.every(({ isProbability, component, keys }) => {
      if (component === undefined || isProbability) return isProbability;
      const { life, repair } = model.groups[component];
      // A Weibull may have a closed form at its mean shape of 1, and none when drawn.
      const keepsForm = !repair || (life?.family === "exponential" && repair.family === "exponential");
      return keepsForm && keys.length === 4 && (keys[2] === "life" || keys[2] === "repair");
    })
  );
}

function refreshOf(
  group: Group,
  slots: Slot[],
  parameters: Parameters,
  outlook: Outlook,
  { down, up }: Chances,
): Refresh {
  const { first } = group;
  const [slot] = slots;
  if (slot?.isProbability) {
    return () => {
      down[first] = parameters.probabilityAt(slot);
      up[first] = 1 - down[first];
    };
  }
  if (slot?.keys[3] === "rate" && group.life?.family === "exponential" && !group.repair) {
    return (time) => {
      const exposure = parameters.valueAt(slot) * time;
      down[first] = -Math.expm1(-exposure);
      up[first] = exposure < 1 ? 1 - down[first] : Math.exp(-exposure);
    };
  }
  const historyOf = (unit: Group) => leavesOf([{ ...unit, inspections: [] }], outlook)[0].history;
  const fixed = slot ? undefined : historyOf(group);
  return (time) => {
    const history = fixed ?? historyOf(drawnGroup(group, slots, parameters));
    ({ down: down[first], up: up[first] } = history.at(time));
  };
}

function drawnGroup(group: Group, slots: readonly Slot[], parameters: Parameters): Group {
  const drawn = { ...group };
  for (const slot of slots) {
    const [part, key] = slot.keys.slice(2) as ["life" | "repair", string];
    const value = parameters.valueAt(slot);
    // Only some numbers may be 0 or less, and the model's own checks know which.
    if (!(value > 0 && value < Infinity)) compileModel(parameters.model(0));
    drawn[part] = { ...drawn[part], [key]: value } as Group["life"];
  }
  return drawn;
}
