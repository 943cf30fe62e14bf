import type { Model } from "../types.js";
import { Parameters } from "./parameters.js";
import { filledIn, sitesOf } from "./sites.js";
import type { WithParameters } from "./types.js";

/** What a compiled model keeps of its expressions. */
export interface Resolved {
  /** The model as it was given. Its `source` has the expressions' values, with each deviate at its mean. */
  readonly written: Model;
  /** Absent if there are no expressions. It stays at the means: to draw, make `new Parameters(written)`. */
  readonly parameters?: Parameters;
}

interface Compiled {
  readonly source: Model;
  readonly groups: readonly { readonly probability: number }[];
}

/**
 * Compiles a model with each deviate at its mean. A probability that is unknown or changes with the time has no number
 * to give, so reading it from its group throws the refusal, and no solver can take it for a fixed one.
 */
export function resolveParameters<Result extends Compiled>(
  written: WithParameters<Model>,
  compile: (withNumbers: Model) => Result,
  check: (withNumbers: Model) => Model,
): Result & Resolved {
  const sites = sitesOf(written);
  if (sites.length === 0 && !written.parameters) return { written, ...compile(written) };
  const parameters = new Parameters(written, sites);
  const { slots, definitions } = parameters;
  const isOpen = slots.map(({ cell }) => cell.isTimed || cell.isUnknown);
  const compiled = compile(check(filledIn(written, slots, (i) => (isOpen[i] ? 0.5 : slots[i].cell.value))));
  if (!isOpen.includes(true)) return { written, parameters, ...compiled };

  for (const slot of slots.filter((_, i) => isOpen[i])) {
    const group = compiled.groups[slot.component as number];
    Object.defineProperty(group, "probability", {
      get() {
        throw parameters.whyNoNumber(slot);
      },
    });
  }
  const source: WithParameters<Model> = {
    ...filledIn(written, slots, (i) => (isOpen[i] ? slots[i].expression : slots[i].cell.value)),
    parameters: Object.fromEntries([...definitions].map(([name, { expression }]) => [name, expression])),
  };
  return { ...compiled, source, written, parameters };
}
