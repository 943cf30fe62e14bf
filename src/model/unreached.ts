import type { CompiledModel } from "./compile.js";
import type { Group } from "./groups.js";

/** The components, or runs of their units such as `pump[3] to pump[5]`, whose failures cannot bear on the system. */
export function unreachedNames(model: CompiledModel): string[] {
  const reached = reachedNodes(model);
  if (!reached.includes(0)) return [];
  const components = model.groups.slice(0, model.source.components.length);
  return components.flatMap((group) => namesOfUnreached(group, unitsOf(group, reached)));
}

const unitsOf = ({ first, count }: Group, flags: Uint8Array) => flags.subarray(first, first + count);

/** By node: 1 if it feeds the top gate, or can change the fate of a node that does. */
function reachedNodes(model: CompiledModel): Uint8Array {
  const { unitCount, groups, structure, dependencies, restrictions, commonCauses } = model;
  const { gates } = structure;
  const reached = new Uint8Array(unitCount + gates.length).fill(1, -1);
  for (const group of groups) if (group.coverage < 1) unitsOf(group, reached).fill(1);
  let isGrowing = true;
  const reach = (node: number) => {
    isGrowing ||= !reached[node];
    reached[node] = 1;
  };
  const isReached = (node: number) => reached[node] === 1;
  const partners = [...restrictions.map(({ inputs }) => inputs), ...commonCauses.map(({ units }) => units)];
  while (isGrowing) {
    for (let g = gates.length - 1; g >= 0; g--) if (reached[unitCount + g]) gates[g].inputs.forEach(reach);
    if (!reached.includes(0)) break;
    isGrowing = false;
    for (const { trigger, disables } of dependencies) if (disables.some(isReached)) reach(trigger);
    for (const nodes of partners) if (nodes.some(isReached)) nodes.forEach(reach);
    // Spare gates compete for the inputs that they share.
    for (const { kind, inputs } of gates) if (kind === "spare" && inputs.some(isReached)) inputs.forEach(reach);
    for (const team of teamsOf(model)) {
      if (!team.some((group) => unitsOf(group, reached).includes(1))) continue;
      for (const { first, count } of team) for (let unit = first; unit < first + count; unit++) reach(unit);
    }
  }
  return reached;
}

/** Groups whose units bear on each other: through load, as spares, or by waiting for the same crews. */
function teamsOf({ groups, crewCount }: CompiledModel): Group[][] {
  const sharingWork = groups.filter(({ load, active, count }) => load || active < count).map((group) => [group]);
  const repaired = groups.filter((group) => group.repair);
  const mayWait = crewCount < repaired.reduce((units, group) => units + group.count, 0);
  return mayWait ? [...sharingWork, repaired] : sharingWork;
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
