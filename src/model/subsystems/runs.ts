import type { CompiledModel } from "../compile.js";
import type { Group } from "../groups.js";
import type { CompiledInspection } from "../inspections.js";

/** Adjacent units of one group that are inspected alike. */
export interface Run extends Group {
  readonly inspections: readonly CompiledInspection[];
}

/** Some units in ascending order, by default all, as runs that number them anew from 0. */
export function runsOf(model: CompiledModel, units?: Iterable<number>): Run[] {
  const { groups, groupOf } = model;
  if (!units && model.inspections.length === 0) return groups.map((group) => ({ ...group, inspections: [] }));
  const inspectionsOf = indexBy(model.inspections, ({ units }) => units);
  const runs: (Run & { count: number; active: number })[] = [];
  let [next, lastGroup] = [0, -1];
  for (const unit of units ?? groupOf.keys()) {
    const inspections = inspectionsOf.get(unit) ?? [];
    const run = groupOf[unit] === lastGroup ? runs[runs.length - 1] : undefined;
    const isAlike = run?.inspections.length === inspections.length;
    if (isAlike && inspections.every((each, i) => each === run.inspections[i])) run.active = ++run.count;
    else runs.push({ ...groups[groupOf[unit]], first: next, count: 1, active: 1, inspections });
    [next, lastGroup] = [next + 1, groupOf[unit]];
  }
  return runs;
}

/** The items that each node belongs to. */
export function indexBy<Item>(items: readonly Item[], nodesOf: (item: Item) => Iterable<number>): Map<number, Item[]> {
  const index = new Map<number, Item[]>();
  for (const item of items) for (const node of nodesOf(item)) if (!index.get(node)?.push(item)) index.set(node, [item]);
  return index;
}
