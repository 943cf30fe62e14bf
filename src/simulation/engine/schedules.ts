import type { CompiledModel } from "../../model/compile.js";
import type { CompiledInspection } from "../../model/inspections.js";

/** A series of visits to some units: inspections, or a group's replacements in blocks. */
export interface Schedule extends CompiledInspection {
  readonly replaces: boolean;
}

/** The model's inspections, in their order, and then its replacements in blocks. */
export function schedulesOf({ inspections, groups }: CompiledModel): Schedule[] {
  const blocks = groups.flatMap(({ replacement: { every } = {}, first, count }) => {
    if (every === undefined) return [];
    const units = Int32Array.from({ length: count }, (_, i) => first + i);
    return { units, every, first: every, detects: 1, renews: false, replaces: true };
  });
  return [...inspections.map((inspection) => ({ ...inspection, replaces: false })), ...blocks];
}
