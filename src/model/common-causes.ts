import { quote, refuse } from "../core/checks.js";
import { InputError, LimitError } from "../core/errors.js";
import { constantRate, type Group, groupOf } from "./groups.js";
import { MAX_CAUSE_MEMBERS, MAX_UNITS } from "./limits.js";
import type { UnitNames } from "./names.js";
import type { CommonCause } from "./types.js";

export interface CompiledCause {
  readonly units: Int32Array;
  /** The share of each unit's rate or probability that is its own. Its group still holds the whole. */
  readonly ownShare: number;
  /** The common events, as hidden units: a group for each number of units that they strike. */
  readonly events: readonly Group[];
}

/** The hidden units are numbered from `firstHidden` on. */
export function compileCauses(causes: readonly CommonCause[], names: UnitNames, firstHidden: number): CompiledCause[] {
  const taken = new Set<number>();
  let first = firstHidden;
  return causes.map((cause, index) => {
    const path = `commonCauses[${index}]`;
    const units = names.resolveAll(cause.of, `${path}.of`).sort();
    const { rate, probability } = likeness(names.groupsOf(cause.of), path);
    if (units.length < 2) throw new InputError(`${path}.of needs at least two units`);
    if (units.some((unit) => taken.has(unit))) throw new InputError(`${path}.of has a unit of an earlier common cause`);
    for (const unit of units) taken.add(unit);

    const shares = sharesOf(cause, units.length, path);
    const events = shares.flatMap((share, others) => {
      if (others === 0 || share * (rate ?? probability) === 0) return [];
      const strikes = subsets(units, others + 1);
      // Each unit is in this many of the subsets.
      const each = share / ((strikes.length * (others + 1)) / units.length);
      const name = `common cause (${strikes.length > 1 ? `${others + 1} of ` : ""}${cause.of.join(", ")})`;
      const law = rate
        ? { life: { family: "exponential", rate: each * rate } as const }
        : { probability: each * probability };
      first += strikes.length;
      return { ...groupOf({ name, count: strikes.length, ...law }, first - strikes.length), strikes };
    });
    if (first > MAX_UNITS) throw new LimitError(`the events of ${path} take the model past ${MAX_UNITS} units`);
    return { units, ownShare: shares[0], events };
  });
}

function likeness(groups: readonly Group[], path: string): { rate: number | undefined; probability: number } {
  const [{ life, probability }] = groups;
  const rate = constantRate(life);
  for (const group of groups) {
    const own = constantRate(group.life);
    if (group.life && !own) {
      throw new InputError(
        `${path} splits a constant rate, and the life of ${quote(group.name)} is ${group.life.family}`,
      );
    }
    const [mine, theirs] = [own ?? group.probability, rate ?? probability];
    if (!own !== !rate || Math.abs(mine - theirs) > 1e-12 * mine) {
      throw new InputError(`${path} needs like units, and ${quote(group.name)} differs from ${quote(groups[0].name)}`);
    }
  }
  return { rate, probability };
}

/** The shares of a unit's failures in which 0, 1 … size − 1 others are struck too. */
function sharesOf({ beta, alpha, mgl }: CommonCause, size: number, path: string): number[] {
  if ([beta, alpha, mgl].filter((factors) => factors !== undefined).length !== 1) {
    throw new InputError(`${path} needs exactly one of beta, alpha and mgl`);
  }
  if (beta !== undefined)
    return Array.from({ length: size }, (_, i) => (i === 0 ? 1 - beta : i === size - 1 ? beta : 0));
  if (size > MAX_CAUSE_MEMBERS) {
    throw new LimitError(`${path} has ${size} units, and only beta takes more than ${MAX_CAUSE_MEMBERS}`);
  }
  if (alpha) {
    if (alpha.length !== size) refuse(`${path}.alpha`, `a list of ${size} factors, one for each unit`, alpha);
    // Published factors are rounded, and the formula does not depend on their sum.
    if (Math.abs(alpha.reduce((sum, factor) => sum + factor) - 1) > 0.01) refuse(`${path}.alpha`, "of sum 1", alpha);
    const total = alpha.reduce((sum, factor, i) => sum + (i + 1) * factor, 0);
    return alpha.map((factor, i) => ((i + 1) * factor) / total);
  }
  if (mgl?.length !== size - 1) refuse(`${path}.mgl`, `a list of ${size - 1}, one fewer than the units`, mgl);
  return [...mgl, 0].map((next, i) => mgl.slice(0, i).reduce((product, factor) => product * factor, 1 - next));
}

function subsets(units: Int32Array, size: number): Int32Array[] {
  if (size === units.length) return [units];
  if (size === 0) return [new Int32Array(0)];
  const rest = units.subarray(1);
  return [...subsets(rest, size - 1).map((others) => Int32Array.of(units[0], ...others)), ...subsets(rest, size)];
}
