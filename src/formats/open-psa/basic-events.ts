import { quote } from "../../core/checks.js";
import type { Expression, Uncertain } from "../../model/parameters/types.js";
import type { Component } from "../../model/types.js";
import type { Definition } from "./definitions.js";
import type { Expressions } from "./expressions.js";
import { type Element, onlyChild, reject } from "./xml.js";

export function componentOf(event: Definition, expressions: Expressions): Uncertain<Component> {
  const { id: name, element } = event;
  if (element.children.length === 0) return { name, probability: { op: "unknown" } };
  const probability = chanceIn(element, event, expressions);
  return {
    name,
    ...(typeof probability === "number" ? { probability } : (lifeOf(probability, expressions) ?? { probability })),
  };
}

/** The one expression that an element holds, which must be from 0 to 1. */
export function chanceIn(element: Element, reading: Definition, expressions: Expressions): Expression {
  const expression = expressions.translate(onlyChild(element), { reading });
  const { value, isTimed, isUnknown } =
    typeof expression === "number"
      ? { value: expression, isTimed: false, isUnknown: false }
      : expressions.evaluate(expression);
  if (isTimed || isUnknown || (value >= 0 && value <= 1)) return expression;
  const owner = element === reading.element ? quote(reading.id) : `of ${quote(reading.id)}`;
  return reject(element, `${owner} must have a probability from 0 to 1, got ${value}`);
}

/** A built-in law of the mission time as a unit's life and repair, which every measure and method can then use. */
function lifeOf(probability: Expression, expressions: Expressions): Omit<Uncertain<Component>, "name"> | undefined {
  const law = expressions.unwrap(probability);
  if (typeof law !== "object" || !("op" in law) || !law.of) return undefined;
  const cells = law.of.map((argument) => expressions.evaluate(argument));
  if (cells.at(-1)?.op !== "time" || cells.slice(0, -1).some((cell) => cell.isTimed || cell.isUnknown))
    return undefined;
  // A law behind a name may have other users, who must share the draws of the deviates written in it.
  if (law !== probability && cells.some((cell) => cell.isUncertain)) return undefined;

  const [first, second, third] = law.of;
  const exponential = (rate: Expression) => ({ family: "exponential", rate }) as const;
  if (law.op === "exponential" && first === 0) return { probability: 0 };
  if (law.op === "exponential" && cells[0].value > 0) return { life: exponential(first) };
  if (law.op === "weibull" && third === 0) {
    return { life: { family: "weibull", shape: second, scale: first } };
  }
  if (law.op !== "glm" || first !== 0 || !(cells[1].value > 0)) return undefined;
  if (third === 0) return { life: exponential(second) };
  return cells[2].value > 0 ? { life: exponential(second), repair: exponential(third) } : undefined;
}
