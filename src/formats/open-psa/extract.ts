import { InputError } from "../../core/errors.js";
import { parametersNeeded } from "../../model/parameters/definitions.js";
import { sitesOf } from "../../model/parameters/sites.js";
import type { Expression, WithParameters } from "../../model/parameters/types.js";
import type { Component, GateInput, Model } from "../../model/types.js";
import { type Reading, withNeeds } from "./definitions.js";
import type { Logic } from "./logic.js";

const MOST_WARNINGS = 20;

export type Extract = WithParameters<Pick<Model, "components" | "gates" | "warnings">>;

/** What an answer rests on. */
export interface Roots {
  inputs: readonly GateInput[];
  readings: readonly Reading[];
  expressions?: readonly Expression[];
  warnings?: readonly string[];
}

/** The part of a document that the roots depend on, with its warnings. What is not supported there is refused. */
export function extract(logic: Logic, roots: Roots): Extract {
  const { expressions, document } = logic;
  const readings = [...roots.readings, ...document.substitutions];
  const used = [...readings, ...withNeeds(readings.flatMap(({ needs }) => needs))];
  const obstacle = used.find((reading) => reading.obstacle)?.obstacle;
  if (obstacle) throw new InputError(obstacle);
  const doubts = used.flatMap((reading) => reading.doubts ?? []);
  const warnings = [...new Set([...(roots.warnings ?? []), ...expressions.timeUnits.warnings(), ...doubts])];
  const more = warnings.splice(MOST_WARNINGS).length;
  if (more > 0) warnings.push(`The model's files give ${more} more such warnings.`);

  // A set visits what is added to it meanwhile.
  const reached = new Set(roots.inputs);
  for (const input of reached) {
    for (const inner of (typeof input === "string" ? logic.gates.get(input) : input)?.of ?? []) reached.add(inner);
  }
  const components = [...logic.components.values()].filter(({ name }) => reached.has(name)) as Component[];
  const gates = Object.fromEntries([...logic.gates].filter(([name]) => reached.has(name)));
  const parameters = parametersOf(components, roots.expressions ?? [], expressions.variable);
  return { ...(parameters && { parameters }), components, gates, ...(warnings.length > 0 && { warnings }) };
}

function parametersOf(
  components: Component[],
  others: readonly Expression[],
  all: Map<string, Expression>,
): Extract["parameters"] {
  if (all.size === 0) return undefined;
  const roots = [...sitesOf({ components } as Model), ...others.map((expression) => ({ expression, path: "" }))];
  const needed = [...parametersNeeded(roots, Object.fromEntries(all))];
  return needed.length > 0 ? Object.fromEntries(needed.map(([name, { expression }]) => [name, expression])) : undefined;
}
