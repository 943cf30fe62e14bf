import { refuse } from "../../core/checks.js";
import { checkDefinition } from "./check.js";
import type { Expression, Parameter } from "./types.js";

export type { Deviate, Expression, Parameter } from "./types.js";

/**
 * An uncertain quantity, to stand for a number in a model. All uses of one name share each draw. Without a definition,
 * it refers to one in the model's `parameters`.
 *
 * @example
 * const rate = parameter("pump rate", { deviate: "lognormal", mean: 2e-5, errorFactor: 3 });
 * system({ components: [{ name: "pump", count: 2, life: { family: "exponential", rate } }], failsWhen: and(["pump"]) });
 */
export function parameter(name: string, definition?: Expression): Parameter {
  if (typeof name !== "string" || name === "") refuse("a parameter's name", "text", name);
  if (definition === undefined) return { parameter: name };
  checkDefinition(definition, name, () => {});
  return { parameter: name, is: definition };
}
