import type { CompiledModel } from "../../model/compile.js";
import type { Group } from "../../model/groups.js";

/** Whether the gates tell a standby group's units apart, so that it matters which of them are at work. */
export function hasUnevenSpares({ structure }: CompiledModel, { first, count, active }: Group): boolean {
  if (active === count) return false;
  return structure.gates.some(({ inputs, width, strict }) => {
    const members = inputs.filter((node) => node >= first && node < first + count);
    const isWhole = members.length === count && new Set(members).size === count;
    return members.length > 0 && (!isWhole || strict || width < inputs.length);
  });
}
