import { isDeepStrictEqual } from "node:util";
import { quote } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { checkDefinition, checkExpression, type Definition, isJoint } from "./check.js";
import { inOrderOfNeed } from "./order.js";
import type { Expression, Parameter } from "./types.js";

/** An expression and where it is written. */
export interface Placed<Written = Expression> {
  expression: Written;
  path: string;
}

interface Entry extends Placed<Definition> {
  name?: string;
  uses: Placed<Parameter>[];
}

/** Checks all expressions, and gives the parameters that the roots depend on, each after those that it uses. */
export function parametersNeeded(
  roots: readonly Placed[],
  listed: Record<string, Definition> = {},
): Map<string, Placed<Definition>> {
  const entries: Entry[] = roots.map(({ expression, path }) => ({ expression, path, uses: [] }));
  const byName = new Map<string, Entry>();
  const define = (name: string, expression: Definition, path: string) => {
    const earlier = byName.get(name);
    if (!earlier) byName.set(name, entries[entries.push({ name, expression, path, uses: [] }) - 1]);
    else if (!isDeepStrictEqual(earlier.expression, expression)) {
      throw new InputError(`${path} defines the parameter ${quote(name)} otherwise than ${earlier.path}`);
    }
  };
  for (const [name, definition] of Object.entries(listed)) define(name, definition, `parameters.${name}`);
  // The list grows as definitions are met in place.
  for (const entry of entries) {
    const check = entry.name === undefined ? checkExpression : checkDefinition;
    check(entry.expression, entry.path, (use, path) => {
      entry.uses.push({ expression: use, path });
      if (use.is !== undefined) define(use.parameter, use.is, `${path}.is`);
    });
  }

  const needsOf = ({ uses }: Entry) => uses.map((use) => lookUp(byName, use));
  const onCycle = ({ path }: Entry): never => {
    throw new InputError(`${path} depends on itself`);
  };
  inOrderOfNeed(entries, needsOf, onCycle);
  const needed = [...inOrderOfNeed(entries.slice(0, roots.length), needsOf, onCycle)];
  return new Map(needed.flatMap((entry) => (entry.name === undefined ? [] : [[entry.name, entry]])));
}

function lookUp(byName: Map<string, Entry>, { expression: { parameter, part }, path }: Placed<Parameter>): Entry {
  const entry = byName.get(parameter);
  if (!entry) throw new InputError(`${path} names the parameter ${quote(parameter)}, which is not defined`);
  const parts = isJoint(entry.expression) ? Object.keys(entry.expression.estimates) : undefined;
  if (parts ? !parts.includes(part as string) : part !== undefined) {
    const demand = parts ? `one of ${parts.join(", ")}` : `left out, as ${quote(parameter)} is no joint deviate`;
    throw new InputError(`${path}.part must be ${demand}`);
  }
  return entry;
}
