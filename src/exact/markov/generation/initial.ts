import { LimitError } from "../../../core/errors.js";
import type { CompiledCause } from "../../../model/common-causes.js";
import type { CompiledModel } from "../../../model/compile.js";
import { MAX_CAUSE_MEMBERS } from "../../../model/limits.js";
import { MAX_STATES } from "../limits.js";
import type { Kind } from "./kinds.js";

interface Outcome {
  failed: () => readonly number[];
  chance: number;
}

/** Every set of units of fixed probability that may be failed at time 0, up to swaps within a kind, with its chance. */
export function* initialFailures(
  { commonCauses }: CompiledModel,
  kinds: readonly Kind[],
): Generator<[number[], number]> {
  const ofKinds = kinds.flatMap(({ group, units }): Outcome[][] => {
    const share = commonCauses.find((cause) => cause.units.includes(units[0]))?.ownShare ?? 1;
    if (group.probability * share === 0) return [];
    const outcomes = binomialOutcomes(units.length, group.probability * share);
    return [outcomes.map(({ failed, chance }) => ({ failed: () => units.slice(0, failed), chance }))];
  });
  const factors = [...ofKinds, ...commonCauses.map(outcomesOfCause)];
  const combinations = factors.reduce((product, outcomes) => product * outcomes.length, 1);
  if (combinations > MAX_STATES) {
    throw new LimitError(`the units of fixed probability would give a Markov chain more than ${MAX_STATES} states`);
  }
  for (let combination = 0; combination < combinations; combination++) {
    let rest = combination;
    const chosen = factors.map((outcomes) => {
      const outcome = outcomes[rest % outcomes.length];
      rest = Math.floor(rest / outcomes.length);
      return outcome;
    });
    const chance = chosen.reduce((product, outcome) => product * outcome.chance, 1);
    if (chance > 0) yield [chosen.flatMap(({ failed }) => failed()), chance];
  }
}

/** The sets of units that common events of fixed probability may fail between them. */
function outcomesOfCause({ units, events }: CompiledCause): Outcome[] {
  const all = 2 ** Math.min(units.length, MAX_CAUSE_MEMBERS) - 1;
  // A set is written in bits. In a larger cause the only event strikes every unit.
  const bitOf = (place: number) => (units.length > MAX_CAUSE_MEMBERS ? all : 1 << place);
  let chances = new Map([[0, 1]]);
  for (const { probability, strikes = [] } of events) {
    for (const struck of probability > 0 ? strikes : []) {
      const set =
        struck.length === units.length ? all : struck.reduce((sum, unit) => sum | bitOf(units.indexOf(unit)), 0);
      const after = new Map([...chances].map(([failed, chance]) => [failed, chance * (1 - probability)]));
      for (const [failed, chance] of chances)
        after.set(failed | set, (after.get(failed | set) ?? 0) + chance * probability);
      chances = after;
    }
  }
  return [...chances].map(([set, chance]) => ({ failed: () => [...units].filter((_, i) => set & bitOf(i)), chance }));
}

/** Built outward from the likeliest count, so that only negligible chances underflow. */
function binomialOutcomes(size: number, probability: number): { failed: number; chance: number }[] {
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
