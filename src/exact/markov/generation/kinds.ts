import { LimitError } from "../../../core/errors.js";
import type { CompiledModel } from "../../../model/compile.js";
import type { Group } from "../../../model/groups.js";
import type { CompiledGate } from "../../../model/structure.js";
import { MAX_KINDS } from "../limits.js";
import { ages, constantRate, crewsAreScarce, switches } from "./features.js";

/** Units that can be swapped without changing anything, so that a state need only count them. */
export interface Kind {
  /** That of its first unit. Units of other groups join it only if they behave alike and depend on no others. */
  readonly group: Group;
  readonly firstUnit: number;
  size: number;
}

export interface Lumping {
  /** In the order of their first units. */
  readonly kinds: readonly Kind[];
  readonly kindOf: Int32Array;
}

/** Whether a gate depends on which inputs are down, and not only on how many. */
export function heedsOrder({ width, strict, inputs }: CompiledGate): boolean {
  return strict || width < inputs.length;
}

export function lumpUnits(model: CompiledModel): Lumping {
  const places = placesInTree(model);
  const isListed = model.crewOrder === "listed" && crewsAreScarce(model);
  const kinds: Kind[] = [];
  const kindOf = new Int32Array(model.unitCount);
  const kindsByKey = new Map<string, number>();
  for (const group of model.groups) {
    const behaviour = behaviourOf(group);
    const queuesByNumber = isListed && group.repair !== undefined;
    // Under `listed`, the numbers of two waiting units decide whether the uncovered one goes first.
    const standsAlone = group.load?.on === "precedingRun" || (queuesByNumber && group.coverage < 1);
    // Where the lowest number is served first, no other unit may stand between two of a kind.
    const mustAdjoin = queuesByNumber || group.active < group.count;
    for (let unit = group.first; unit < group.first + group.count; unit++) {
      const followsItsLike = unit > group.first && places[unit] === places[unit - 1];
      const key = followsItsLike ? "" : `${places[unit]} ${behaviour}`;
      let kind = followsItsLike ? kindOf[unit - 1] : kindsByKey.get(key);
      if (kind === undefined || standsAlone || (mustAdjoin && kind !== kindOf[unit - 1])) {
        kind = kinds.push({ group, firstUnit: unit, size: 0 }) - 1;
        kindsByKey.set(key, kind);
      }
      if (kinds.length > MAX_KINDS) {
        throw new LimitError(`a Markov chain would have to tell apart more than ${MAX_KINDS} kinds of unit`);
      }
      kindOf[unit] = kind;
      kinds[kind].size++;
    }
  }
  return { kinds, kindOf };
}

/** Whether what happens to a unit depends on the others of its group. */
export function isCoupled(group: Group): boolean {
  return group.active < group.count || group.load !== undefined || switches(group);
}

function behaviourOf(group: Group): string {
  if (isCoupled(group)) return `group ${group.first}`;
  const { life, age, probability, repair, coverage } = group;
  return JSON.stringify([ages(group) ? [life, age] : constantRate(life), probability, constantRate(repair), coverage]);
}

/** Numbers that are equal for units that feed the same gates, equally often, when none of those gates heeds order. */
function placesInTree({ unitCount, structure }: CompiledModel): Int32Array {
  const places = new Int32Array(unitCount);
  let lastPlace = 0;
  for (const gate of structure.gates) {
    const successors = new Map<number, number>();
    const isOrdered = heedsOrder(gate);
    for (const node of gate.inputs) {
      if (node >= unitCount) continue;
      const place = successors.get(places[node]) ?? ++lastPlace;
      if (!isOrdered) successors.set(places[node], place);
      places[node] = place;
    }
  }
  return places;
}
