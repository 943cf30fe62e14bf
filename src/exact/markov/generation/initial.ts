import { LimitError } from "../../../core/errors.js";
import { MAX_STATES } from "../limits.js";
import type { Plant, RatedKind } from "./plant.js";
import { LOST, SPARE, STATUSES, State, WORKING } from "./state.js";

export function allWorking({ kinds }: Plant): State {
  const state = new State(kinds.length);
  for (const [kind, { size }] of kinds.entries()) state.counts[STATUSES * kind + WORKING] = size;
  return state;
}

/** Every state at time 0 with its chance. They differ in the units of fixed probability. One object is used for all. */
export function* initialStates(plant: Plant): Generator<[State, number]> {
  const state = allWorking(plant);
  for (const [kind, { group, firstUnit, size }] of plant.kinds.entries()) {
    if (group.active === group.count) continue;
    const spares = firstUnit + size - (group.first + group.active);
    state.move(kind, WORKING, SPARE, Math.max(0, Math.min(size, spares)));
  }
  const uncertain = plant.kinds.flatMap((rated, kind) =>
    rated.group.probability > 0 ? { kind, outcomes: binomialOutcomes(rated) } : [],
  );
  const combinations = uncertain.reduce((product, { outcomes }) => product * outcomes.length, 1);
  if (combinations > MAX_STATES) {
    throw new LimitError(`the units of fixed probability would give a Markov chain more than ${MAX_STATES} states`);
  }
  for (let combination = 0; combination < combinations; combination++) {
    let chance = 1;
    let rest = combination;
    for (const { kind, outcomes } of uncertain) {
      const outcome = outcomes[rest % outcomes.length];
      rest = Math.floor(rest / outcomes.length);
      state.move(kind, WORKING, LOST, outcome.failed - state.count(kind, LOST));
      chance *= outcome.chance;
    }
    if (chance > 0) yield [state, chance];
  }
}

/** Built outward from the likeliest count, so that only negligible chances underflow. */
function binomialOutcomes({ size, group: { probability } }: RatedKind): { failed: number; chance: number }[] {
  const odds = probability / (1 - probability);
  const mode = Math.min(size, Math.floor((size + 1) * probability));
  const outcomes = [{ failed: mode, chance: 1 }];
  for (const direction of [1, -1]) {
    for (let failed = mode + direction, chance = 1; failed >= 0 && failed <= size; failed += direction) {
      chance *= direction > 0 ? (odds * (size - failed + 1)) / failed : (failed + 1) / (odds * (size - failed));
      if (chance < 1e-305) break;
      outcomes.push({ failed, chance });
    }
  }
  const total = outcomes.reduce((sum, { chance }) => sum + chance, 0);
  return outcomes.map(({ failed, chance }) => ({ failed, chance: chance / total }));
}
