import { quote } from "../core/checks.js";
import { InputError, LimitError } from "../core/errors.js";
import type { CompiledGate } from "./gate-rules.js";
import type { Group } from "./groups.js";
import { MAX_LISTED_UNITS } from "./limits.js";
import type { Model } from "./types.js";

/** Finds units by their names. */
export class UnitNames {
  private readonly groupsByName = new Map<string, Group>();
  private listed = 0;

  constructor(
    private readonly model: Model,
    groups: readonly Group[],
  ) {
    groups.forEach((group, index) => {
      if (this.groupsByName.has(group.name) || this.isGate(group.name)) {
        throw new InputError(
          `components[${index}].name ${quote(group.name)} is also the name of another component or a gate`,
        );
      }
      this.groupsByName.set(group.name, group);
    });
    for (const name of Object.keys(model.gates ?? {})) {
      if (this.find(name)) throw new InputError(`gates.${name} has the name of a unit`);
    }
  }

  /** The units of a group, or one of them. */
  resolve(name: string, path: string): { first: number; count: number } {
    const units = this.find(name);
    if (!units) throw new InputError(`${path} names ${quote(name)}, ${this.whyUnknown(name)}`);
    return units;
  }

  /** The units of a list of names, none of which may come twice. */
  resolveAll(names: readonly string[], path: string): Int32Array {
    const units = new Set<number>();
    names.forEach((name, index) => {
      const { first, count } = this.resolve(name, `${path}[${index}]`);
      this.listed += count;
      if (this.listed > MAX_LISTED_UNITS)
        throw new LimitError(`${path} takes the lists past ${MAX_LISTED_UNITS} units`);
      for (let unit = first; unit < first + count; unit++) {
        if (units.has(unit)) throw new InputError(`${path}[${index}] names a unit a second time: ${quote(name)}`);
        units.add(unit);
      }
    });
    return Int32Array.from(units);
  }

  /** The groups that a list of names draws on. */
  groupsOf(names: readonly string[]): Group[] {
    return [...new Set(names.flatMap((name) => this.groupsByName.get(splitUnitName(name)[0]) ?? []))];
  }

  private isGate(name: string): boolean {
    return Object.hasOwn(this.model.gates ?? {}, name);
  }

  private find(name: string): { first: number; count: number } | undefined {
    const [groupName, number] = splitUnitName(name);
    const group = this.groupsByName.get(groupName);
    if (!group || number === undefined) return group;
    return number >= 1 && number <= group.count ? { first: group.first + number - 1, count: 1 } : undefined;
  }

  private whyUnknown(name: string): string {
    if (this.isGate(name)) return "which is a gate, and only units can stand here";
    const group = this.groupsByName.get(splitUnitName(name)[0]);
    return group
      ? `but the units of ${quote(group.name)} go from 1 to ${group.count}`
      : "which is no component or gate";
  }
}

/** `pump[3]` is the group `pump` and the number 3. */
export function splitUnitName(name: string): [group: string, number?: number] {
  const match = /\[(\d+)\]$/.exec(name);
  return match ? [name.slice(0, match.index), Number(match[1])] : [name];
}

type Named = { groups: readonly Group[]; groupOf: Int32Array };

/** `pump[3]`, `valve` for a group of one, or `common cause (pump[1], pump[2])`. */
export function unitName(model: Named, unit: number): string {
  const { name, first, count, strikes } = model.groups[model.groupOf[unit]];
  if (count === 1) return name;
  if (!strikes) return `${name}[${unit - first + 1}]`;
  return `common cause (${Array.from(strikes[unit - first], (struck) => unitName(model, struck)).join(", ")})`;
}

/** The name of a unit or a gate, or words for a gate that has none. */
export function nodeName(model: Named & { structure: { gates: readonly CompiledGate[] } }, node: number): string {
  const gate = model.structure.gates[node - model.groupOf.length];
  return gate ? (gate.name ?? `an unnamed ${gate.kind} gate`) : unitName(model, node);
}
