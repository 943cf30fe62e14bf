import type { CompiledModel } from "./compile.js";
import type { Group } from "./groups.js";

/** The components, or runs of their units such as `pump[3] to pump[5]`, whose failures cannot bear on the system. */
export function unreachedNames(model: CompiledModel): string[] {
  const reached = reachedUnits(model);
  return model.groups.flatMap((group) => namesOfUnreached(group, unitsOf(group, reached)));
}

const unitsOf = ({ first, count }: Group, flags: Uint8Array) => flags.subarray(first, first + count);

/** By unit: 1 if it feeds a gate, or can change the fate of a unit that does. */
function reachedUnits({ unitCount, groups, structure, crewCount }: CompiledModel): Uint8Array {
  const reached = new Uint8Array(unitCount + structure.gates.length);
  for (const { inputs } of structure.gates) for (let i = 0; i < inputs.length; i++) reached[inputs[i]] = 1;
  const isReached = (group: Group) => unitsOf(group, reached).includes(1);
  const reach = (group: Group) => unitsOf(group, reached).fill(1);

  for (const group of groups) {
    const sharesWork = group.load !== undefined || group.active < group.count;
    if (group.coverage < 1 || (sharesWork && isReached(group))) reach(group);
  }
  const repaired = groups.filter((group) => group.repair);
  const mayWaitForCrew = crewCount < repaired.reduce((units, group) => units + group.count, 0);
  if (mayWaitForCrew && repaired.some(isReached)) repaired.forEach(reach);
  return reached;
}

function namesOfUnreached({ name, count }: Group, reached: Uint8Array): string[] {
  if (!reached.includes(1)) return [name];
  const names: string[] = [];
  for (let start = reached.indexOf(0); start >= 0; ) {
    const next = reached.indexOf(1, start);
    const end = next < 0 ? count : next;
    names.push(end - start === 1 ? `${name}[${end}]` : `${name}[${start + 1}] to ${name}[${end}]`);
    start = reached.indexOf(0, end);
  }
  return names;
}
