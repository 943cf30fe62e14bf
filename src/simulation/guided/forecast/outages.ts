import { lawOf } from "../../../distributions/law.js";
import type { CompiledModel } from "../../../model/compile.js";
import { groupTimesOf } from "../../long-run/group-times.js";
import { RepairStrata } from "../repair-strata.js";

/**
 * By group: roughly how long a failure keeps its units down, if they come back at all. That is the repair, and before it
 * any wait for an inspection. A common cause lasts as long as the outage of a unit that it strikes.
 */
export function outagesOf(model: CompiledModel, repairs: (RepairStrata | undefined)[]): (RepairStrata | undefined)[] {
  const outages = groupTimesOf(model).map((times, index) => {
    const { inspection, hiddenTime, repairTime } = times;
    if (!inspection || !times.isRestored) return repairs[index];
    if (hiddenTime === Infinity) return undefined;
    // Units on one calendar all stay down until the same visit, so it is the whole gap that counts.
    const law =
      inspection.isPeriodic && inspection.detects === 1
        ? lawOf({ family: "fixed", value: inspection.gap + repairTime })
        : lawOf({ family: "exponential", mean: Math.max(hiddenTime, inspection.gap) + repairTime });
    return new RepairStrata(law, Math.max(times.lifeAt(), 10 * law.mean));
  });
  return model.groups.map(({ strikes }, index) => outages[strikes ? model.groupOf[strikes[0][0]] : index]);
}
