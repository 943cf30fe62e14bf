import { compileGroups, type Group } from "./groups.js";
import { checkShape } from "./shape.js";
import { compileStructure, type Structure } from "./structure.js";
import type { Crews, Model } from "./types.js";

/** A checked model with numbers for names and every default filled in: what solvers and samplers work from. */
export interface CompiledModel {
  readonly source: Model;
  readonly unitCount: number;
  readonly groups: readonly Group[];
  /** Each unit's index in `groups`. */
  readonly groupOf: Int32Array;
  readonly structure: Structure;
  /** Infinity when unlimited. */
  readonly crewCount: number;
  readonly crewOrder: NonNullable<Crews["order"]>;
  readonly suspendsWhileDown: boolean;
}

/** Checks anything that claims to be a model, and throws an `InputError` that names the path of its first fault. */
export function compileModel(input: unknown): CompiledModel {
  const source = checkShape(input);
  const groups = compileGroups(source.components);
  const structure = compileStructure(source, groups);
  const groupOf = new Int32Array(structure.unitCount);
  for (const [index, { first, count }] of groups.entries()) groupOf.fill(index, first, first + count);
  return {
    source,
    unitCount: structure.unitCount,
    groups,
    groupOf,
    structure,
    crewCount: source.crews?.count ?? Infinity,
    crewOrder: source.crews?.order ?? "fifo",
    suspendsWhileDown: source.whileDown === "suspend",
  };
}

/** `pump[3]`, or `valve` for a group of one. */
export function unitName(model: CompiledModel, unit: number): string {
  const { name, first, count } = model.groups[model.groupOf[unit]];
  return count === 1 ? name : `${name}[${unit - first + 1}]`;
}

/** Whether every unit has a fixed probability, so that time plays no part. */
export function isStatic(model: CompiledModel): boolean {
  return model.groups.every((group) => group.life === undefined);
}
