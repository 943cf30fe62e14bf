import { lawOf } from "../../../distributions/law.js";
import type { Distribution } from "../../../distributions/types.js";
import type { CompiledModel } from "../../../model/compile.js";
import { phasesOf } from "../../../model/groups.js";
import { LONGEST_HARMLESS_RING } from "../limits.js";
import { crewsAreScarce } from "./features.js";
import type { Kind } from "./kinds.js";

/** Whether a model's chain may have a long, regular ring: many phases in a row, or a queue that goes round. */
export function mayOscillate(model: CompiledModel, kinds: readonly Kind[]): boolean {
  const phases = (law: Distribution | number | undefined) =>
    typeof law === "number" ? 0 : (phasesOf(law)?.count ?? 0);
  const wait = model.inspections.reduce((most, { every }) => Math.max(most, phases(every)), 0);
  const ring = ({ group }: Kind) => wait + phases(group.life) + phases(group.repair) + phases(group.switchover);
  return kinds.some((kind) => ring(kind) > LONGEST_HARMLESS_RING) || queueMayRotate(model, kinds);
}

/** Crews that are always behind serve unlike units in rotation. */
function queueMayRotate(model: CompiledModel, kinds: readonly Kind[]): boolean {
  const repaired = kinds.filter(({ group }) => group.repair);
  if (repaired.length < 2 || model.crewOrder === "listed" || !crewsAreScarce(model)) return false;
  let steps = 0;
  let crewsNeeded = 0;
  for (const { units, group } of repaired) {
    const [life, repair] = [group.life, group.repair].map((law) => lawOf(law as Distribution).mean);
    const heaviestLoad = group.load?.factors.reduce((most, factor) => Math.max(most, factor)) ?? 1;
    steps += units.length * (phasesOf(group.repair)?.count ?? 1);
    crewsNeeded += (units.length * heaviestLoad * Math.max(1, group.dormancy) * repair) / life;
  }
  return steps > LONGEST_HARMLESS_RING && crewsNeeded > model.crewCount / 2;
}
