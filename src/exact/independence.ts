import { MethodError } from "../core/errors.js";
import type { CompiledModel } from "../model/compile.js";
import type { Group } from "../model/groups.js";
import { countUnits, couplingsOf, isSeries, restoredUnits, reversibleGates } from "../model/subsystems/couplings.js";
import type { Run } from "../model/subsystems/runs.js";
import type { Budget } from "./budget.js";
import type { Leaves } from "./leaves/leaf.js";
import { maintainedHistory } from "./leaves/maintained.js";
import { firstFailureHistory, isClockwork, longRunHistory, pointHistory } from "./leaves/unit.js";
import type { ExactQuestion } from "./types.js";

/** What being down means: having ever failed, or being so at a finite time, or in the long run. */
export type Outlook = "first failure" | "at a time" | "long run";

export function outlookOf({ measure, times }: ExactQuestion): Outlook {
  if (measure === "unreliability" || measure === "mttf") return "first failure";
  return times ? "at a time" : "long run";
}

/** Throws a `MethodError` that names the feature in the way, unless the model can be solved unit by unit. */
export function checkIndependent(model: CompiledModel, outlook: Outlook): void {
  const obstacle = obstacleToIndependence(model, outlook);
  if (obstacle) throw new MethodError(obstacle);
}

export function obstacleToIndependence(model: CompiledModel, outlook: Outlook): string | undefined {
  const [coupling] = couplingsOf(model, outlook === "first failure");
  if (coupling) return coupling.reason;
  const restored = outlook === "first failure" && !isSeries(model) ? restoredUnits(model).indexOf(1) : -1;
  if (restored >= 0) {
    const { name, repair } = model.groups[model.groupOf[restored]];
    return `${name} ${repair ? "is repaired" : "comes back up after being down"}`;
  }
  if (outlook === "first failure" && reversibleGates(model).includes(1)) {
    return "the tree is not coherent, so a failure can bring the system back up";
  }
  return undefined;
}

/** Independent units as the inputs of a tree. Without a budget, only closed forms will do. */
export function leavesOf(runs: readonly Run[], outlook: Outlook, budget?: Budget): Leaves[] {
  const clockwork = runs.filter(isClockwork);
  if (outlook === "long run" && countUnits(clockwork) > 1) {
    throw new MethodError(`${clockwork[0].name} has a fixed life and a fixed repair, so units can move in lock step`);
  }
  const historyOf = { "first failure": firstFailureHistory, "at a time": pointHistory, "long run": longRunHistory };
  const leaves = runs.map((run) => {
    const { first, count, coverage, replacement, inspections } = run;
    const isMaintained = replacement !== undefined || inspections.length > 0;
    const history = isMaintained ? maintainedHistory(run, outlook, budget) : historyOf[outlook](run, budget);
    return { first, count, coverage, history };
  });
  if (clockwork.length > 0 && leaves.some(({ history }) => history.period)) {
    throw new MethodError(
      `${clockwork[0].name} has a fixed life and a fixed repair, so it can keep step with inspections`,
    );
  }
  return leaves;
}

/** A unit that is settled once and for all gives each outcome a long run of its own, and so no one MTBF. */
export function checkOneLongRun(groups: readonly Group[]): void {
  const settled = groups.find(({ life, repair, probability, coverage }) =>
    life ? !repair && coverage < 1 : probability > 0 && probability < 1,
  );
  if (!settled) return;
  const feature = settled.life ? "imperfect coverage and no repair" : "a fixed probability";
  throw new MethodError(`${settled.name} has ${feature}, so the long run differs from one history to the next`);
}
