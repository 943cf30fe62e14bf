import type { CompiledModel } from "./compile.js";
import type { Group } from "./groups.js";

/** Whether a unit that is down stays down. */
export function neverRecovers({ groups, inspections }: CompiledModel): boolean {
  return inspections.length === 0 && !groups.some(comesBack);
}

export const comesBack = ({ repair, replacement, switchover }: Group) => Boolean(repair || replacement || switchover);

/** Whether units come back only at one inspection, which leaves the whole system as it was at time 0. */
export function isRenewedAsOne({ groups, inspections, structure }: CompiledModel): boolean {
  const [inspection, ...others] = inspections;
  if (!inspection?.renews || inspection.detects < 1 || others.length > 0) return false;
  const spares = structure.gates.filter(({ kind }) => kind === "spare");
  const firsts = new Set(spares.map(({ inputs }) => inputs[0]));
  const mortal = groups.filter(({ life, strikes }) => life && !strikes);
  return (
    mortal.reduce((sum, { count }) => sum + count, 0) === inspection.units.length &&
    groups.every((group) => !comesBack(group) && group.probability === 0 && group.wearShowsAfter === 1) &&
    spares.every(({ switchesBack, inputs }) => switchesBack && !inputs.subarray(1).some((node) => firsts.has(node)))
  );
}
