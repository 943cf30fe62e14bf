import type { Random } from "../../math/random.js";
import { type CompiledModel, compileModel } from "../../model/compile.js";
import { featuresOf } from "../../model/features.js";
import { StructureTracker } from "../../simulation/engine/structure-tracker.js";
import { type UnitGroup, unitGroupsOf } from "../../simulation/engine/unit-group.js";

/**
 * The single points of failure that age or are never repaired. Until the system fails, none of them has touched the
 * rest, so their hazards simply add to that of the rest, which may then settle though theirs never do.
 */
export class SinglePoints {
  /** The model in which they never fail. */
  readonly rest: CompiledModel;
  private readonly groups: UnitGroup[];

  constructor(model: CompiledModel) {
    const structure = new StructureTracker(model.structure);
    const isPlain = model.structure.isCoherent && featuresOf(model).length === 0 && !structure.topIsTrue;
    this.groups = unitGroupsOf(model).filter(({ life, ages, repair, hasStandby, spec, first, end }) => {
      if (!isPlain || !life || (repair && !ages) || hasStandby || spec.load) return false;
      for (let unit = first; unit < end; unit++) if (!structure.isCritical(unit)) return false;
      return true;
    });
    const components = [...model.source.components];
    for (const { index, spec } of this.groups)
      components[index] = { name: spec.name, count: spec.count, probability: 0 };
    this.rest = this.groups.length === 0 ? model : compileModel({ ...model.source, components });
  }

  hazardBy(time: number): number {
    return this.groups.reduce((sum, group) => sum + group.spec.count * group.exposure(group.spec.age, time), 0);
  }

  drawFirstFailure(random: Random): number {
    let first = Infinity;
    for (const { life, spec } of this.groups)
      first = Math.min(first, life?.residualLife(spec.age, random.exponential() / spec.count) ?? Infinity);
    return first;
  }
}
