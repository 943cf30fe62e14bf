import { LimitError } from "../../../core/errors.js";
import type { CompiledModel } from "../../../model/compile.js";
import { type CompiledGate, heedsOrder } from "../../../model/gate-rules.js";
import { constantRate, type Group, phasesOf } from "../../../model/groups.js";
import { MAX_KINDS } from "../limits.js";
import { crewsAreScarce } from "./features.js";

/** Units that can be swapped without changing anything, so that a state need only count them. */
export interface Kind {
  /** That of its first unit. Units of other groups join it only if they behave alike and depend on no others. */
  readonly group: Group;
  readonly units: number[];
}

export interface Lumping {
  /** In the order of their first units. */
  readonly kinds: readonly Kind[];
  /** It is −1 for common-cause events, which have no state. */
  readonly kindOf: Int32Array;
}

export function lumpUnits(model: CompiledModel): Lumping {
  const places = placesInTree(model);
  // Units that fail or are found together join the queue by their numbers.
  const isListed =
    crewsAreScarce(model) && (model.crewOrder === "listed" || model.commonCauses.length + model.inspections.length > 0);
  const kinds: Kind[] = [];
  const kindOf = new Int32Array(model.unitCount).fill(-1);
  const kindsByKey = new Map<string, number>();
  for (const group of model.groups.filter(({ strikes }) => !strikes)) {
    const behaviour = behaviourOf(group);
    const queuesByNumber = isListed && group.repair !== undefined;
    const hasSpares = group.active < group.count;
    // The numbers of two units decide whether the uncovered one is repaired first, or the worn one brought in.
    const standsAlone =
      group.load?.on === "precedingRun" ||
      (queuesByNumber && group.coverage < 1) ||
      (hasSpares && group.isPhased && group.dormancy > 0);
    // Where the lowest number is served first, no other unit may stand between two of a kind.
    const mustAdjoin = queuesByNumber || hasSpares;
    for (let unit = group.first; unit < group.first + group.count; unit++) {
      const followsItsLike = unit > group.first && places[unit] === places[unit - 1];
      const key = followsItsLike ? "" : `${places[unit]} ${behaviour}`;
      let kind = followsItsLike ? kindOf[unit - 1] : kindsByKey.get(key);
      if (kind === undefined || standsAlone || (mustAdjoin && kind !== kindOf[unit - 1])) {
        kind = kinds.push({ group, units: [] }) - 1;
        kindsByKey.set(key, kind);
      }
      if (kinds.length > MAX_KINDS) {
        throw new LimitError(`a Markov chain would have to tell apart more than ${MAX_KINDS} kinds of unit`);
      }
      kindOf[unit] = kind;
      kinds[kind].units.push(unit);
    }
  }
  return { kinds, kindOf };
}

/** Whether what happens to a unit depends on the others of its group. */
export function isCoupled({ active, count, load, switchover }: Group): boolean {
  return active < count || load !== undefined || switchover !== undefined;
}

/** Equal for groups whose units behave alike. */
export function behaviourOf(group: Group): string {
  if (isCoupled(group) || group.replacement) return `group ${group.first}`;
  const { life, age, probability, repair, coverage, dormancy, wearShowsAfter } = group;
  return JSON.stringify([
    constantRate(life) ?? [life, age],
    probability,
    phasesOf(repair),
    coverage,
    dormancy,
    wearShowsAfter,
  ]);
}

/** Numbers that are equal for units that stand in the same lists, equally often, when none of those heeds order. */
export function placesInTree(
  model: CompiledModel,
  isOrdered: (gate: CompiledGate) => boolean = heedsOrder,
): Int32Array {
  const { unitCount, structure, dependencies, restrictions, commonCauses, inspections } = model;
  const places = new Int32Array(unitCount);
  let lastPlace = 0;
  const refine = (nodes: Iterable<number>, tellsApart: boolean) => {
    const successors = new Map<number, number>();
    for (const node of nodes) {
      if (node >= unitCount) continue;
      const place = successors.get(places[node]) ?? ++lastPlace;
      if (!tellsApart) successors.set(places[node], place);
      places[node] = place;
    }
  };
  for (const gate of structure.gates) refine(gate.inputs, isOrdered(gate));
  for (const { trigger, disables } of dependencies) {
    refine([trigger], true);
    refine(disables, false);
  }
  for (const { inputs } of restrictions) refine(inputs, true);
  for (const { units } of [...commonCauses, ...inspections]) refine(units, false);
  return places;
}
