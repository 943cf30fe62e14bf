import { checkCombinations } from "./combinations.js";
import { type CompiledCause, compileCauses } from "./common-causes.js";
import { compileGroups, type Group } from "./groups.js";
import { type CompiledInspection, compileInspections } from "./inspections.js";
import { UnitNames } from "./names.js";
import { type Resolved, resolveParameters } from "./parameters/resolve.js";
import { checkShape } from "./shape.js";
import { type CompiledDependency, type CompiledRestriction, compileStructure, type Structure } from "./structure.js";
import type { Crews, Model } from "./types.js";

/** A checked model with numbers for names and every default filled in: what solvers and samplers work from. */
export interface CompiledModel extends Resolved {
  readonly source: Model;
  readonly unitCount: number;
  /** One for each component, and then the hidden groups of common-cause events, whose units count too. */
  readonly groups: readonly Group[];
  /** Each unit's index in `groups`. */
  readonly groupOf: Int32Array;
  readonly structure: Structure;
  readonly dependencies: readonly CompiledDependency[];
  readonly restrictions: readonly CompiledRestriction[];
  readonly commonCauses: readonly CompiledCause[];
  readonly inspections: readonly CompiledInspection[];
  /** Infinity when unlimited. */
  readonly crewCount: number;
  readonly crewOrder: NonNullable<Crews["order"]>;
  readonly suspendsWhileDown: boolean;
}

/** Checks anything that claims to be a model, and throws an `InputError` that names the path of its first fault. */
export function compileModel(input: unknown): CompiledModel {
  const model = resolveParameters(checkShape(input), compileNumbers, checkShape);
  // A probability with no number cannot be split, and reading it says why.
  for (const { units } of model.commonCauses) for (const unit of units) model.groups[model.groupOf[unit]].probability;
  checkCombinations(model);
  return model;
}

function compileNumbers(source: Model): Omit<CompiledModel, keyof Resolved> {
  const components = compileGroups(source.components);
  const names = new UnitNames(source, components);
  const commonCauses = compileCauses(source.commonCauses ?? [], names, countUnits(components));
  const groups = components.concat(commonCauses.flatMap(({ events }) => events));
  const { structure, dependencies, restrictions } = compileStructure(source, names, countUnits(groups));
  const groupOf = new Int32Array(structure.unitCount);
  for (const [index, { first, count }] of groups.entries()) groupOf.fill(index, first, first + count);
  return {
    source,
    unitCount: structure.unitCount,
    groups,
    groupOf,
    structure,
    dependencies,
    restrictions,
    commonCauses,
    inspections: compileInspections(source.inspections ?? [], names),
    crewCount: source.crews?.count ?? Infinity,
    crewOrder: source.crews?.order ?? "fifo",
    suspendsWhileDown: source.whileDown === "suspend",
  };
}

const countUnits = (groups: readonly Group[]) => groups.reduce((sum, { count }) => sum + count, 0);

export { unitName } from "./names.js";

/** Whether every unit has a fixed probability, so that time plays no part. */
export function isStatic(model: CompiledModel): boolean {
  return model.groups.every((group) => group.life === undefined);
}
