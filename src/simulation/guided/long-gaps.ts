import { lawOf } from "../../distributions/law.js";
import type { Random } from "../../math/random.js";
import type { CompiledModel } from "../../model/compile.js";
import { groupTimesOf } from "../long-run/group-times.js";
import { smallestCutOf } from "../planning/busy.js";
import { RepairStrata } from "./repair-strata.js";

const TILTED_SHARE = 0.8;
const LONGEST_IN_GAPS = 100;

/**
 * Draws the gap between two inspections that renew the whole system. Its failure takes several units' failures within
 * one gap, so the chance grows like a high power of the gap, and the gaps that matter are far longer than the usual one.
 */
export class LongGaps {
  private readonly strata: RepairStrata | undefined;
  private readonly power: number = 0;

  constructor(model: CompiledModel) {
    const { every } = model.inspections[0];
    if (typeof every === "number") return;
    const law = lawOf(every);
    const shapes = groupTimesOf(model).map(({ life }) =>
      life ? (life.hazard(law.mean) * law.mean) / -life.logSurvival(law.mean) || 1 : 1,
    );
    this.strata = new RepairStrata(law, LONGEST_IN_GAPS * law.mean);
    this.power = 1 + smallestCutOf(model) * Math.max(...new Set(shapes));
  }

  /** Undefined if the gap is fixed. */
  draw(random: Random): { gap: number; ratio: number } | undefined {
    const { strata } = this;
    return strata && { gap: strata.draw(random, TILTED_SHARE, this.power, Infinity, false), ratio: strata.ratio };
  }
}
