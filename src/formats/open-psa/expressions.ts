import { quote } from "../../core/checks.js";
import type { Component } from "../../model/types.js";
import { inOrderOfNeed, lookUp, referredTo } from "./definitions.js";
import { attributeOf, checkAttributes, checkChildCount, type Element, reject } from "./xml.js";

const MISSION_TIME = Symbol("mission time");

/** A number, the time that is asked about, or the chance that an exponential life has ended by that time. */
type Value = number | typeof MISSION_TIME | { rate: number };

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const ARITHMETIC = new Map<string, (left: number, right: number) => number>([
  ["add", (left, right) => left + right],
  ["sub", (left, right) => left - right],
  ["mul", (left, right) => left * right],
  ["div", (left, right) => left / right],
]);
const PLAIN_UNITS = ["bool", "int", "float", "demands"];

/** The `value` of a `<constant>` or a `<bool>`. */
export function truthOf(element: Element): boolean {
  const value = literalOf(element);
  if (value !== "true" && value !== "false") reject(element, `must be true or false, got ${quote(value)}`);
  return value === "true";
}

function literalOf(element: Element): string {
  checkAttributes(element, ["value"]);
  checkChildCount(element, 0);
  return attributeOf(element, "value");
}

/** Evaluates the parameters of a document, and then the probabilities of its basic events. */
export class Expressions {
  private readonly values = new Map<Element, Value>();
  private timeUnit: string | undefined;

  constructor(private readonly parameters: Map<string, Element>) {
    const needsOf = (parameter: Element) => referredTo(parameters, parameter, ["parameter"]);
    for (const parameter of inOrderOfNeed(parameters.values(), needsOf)) {
      checkChildCount(parameter, 1);
      this.checkUnit(parameter);
      this.values.set(parameter, this.evaluate(parameter.children[0]));
    }
  }

  componentOf(event: Element): Component {
    const name = attributeOf(event, "name");
    if (event.children.length === 0) reject(event, `${quote(name)} has no probability`);
    checkChildCount(event, 1);
    const value = this.evaluate(event.children[0]);
    if (typeof value === "object") return { name, life: { family: "exponential", rate: value.rate } };
    if (value !== MISSION_TIME && value >= 0 && value <= 1) return { name, probability: value };
    const got = value === MISSION_TIME ? "the mission time" : value;
    return reject(event, `${quote(name)} must have a probability from 0 to 1, got ${got}`);
  }

  private evaluate(element: Element): Value {
    const { tag, children } = element;
    if (tag === "parameter") return this.values.get(lookUp(this.parameters, element)) as Value;
    if (tag === "bool") return Number(truthOf(element));
    if (tag === "float" || tag === "int") {
      const text = literalOf(element);
      return DECIMAL.test(text) ? Number(text) : reject(element, `must be a number, got ${quote(text)}`);
    }
    if (tag === "system-mission-time") {
      checkAttributes(element, ["unit"]);
      checkChildCount(element, 0);
      this.checkUnit(element);
      return MISSION_TIME;
    }
    if (tag === "exponential") return this.exponential(element);
    const operation =
      ARITHMETIC.get(tag) ?? reject(element, "is not supported: probabilities are constant or exponential");
    checkAttributes(element, []);
    if (children.length < 2) reject(element, "needs at least 2 arguments");
    return children.map((child) => this.constant(child)).reduce(operation);
  }

  private exponential(element: Element): Value {
    checkAttributes(element, []);
    checkChildCount(element, 2);
    const rate = this.constant(element.children[0]);
    const time = this.evaluate(element.children[1]);
    if (rate < 0) reject(element, `must have a rate of zero or more, got ${rate}`);
    if (time === MISSION_TIME) return rate === 0 ? 0 : { rate };
    if (typeof time !== "number" || !(time >= 0)) reject(element, "must have a time of zero or more");
    return -Math.expm1(-rate * time);
  }

  private constant(element: Element): number {
    const value = this.evaluate(element);
    if (typeof value !== "number") reject(element, "depends on the mission time, where only a constant is supported");
    return Number.isFinite(value) ? value : reject(element, `must be finite, got ${value}`);
  }

  /** Units are not converted, so they must agree. */
  private checkUnit(element: Element): void {
    const { unit } = element.attributes;
    if (unit === undefined || PLAIN_UNITS.includes(unit)) return;
    const timeUnit =
      /^(hours|years)(-1)?$/.exec(unit)?.[1] ?? reject(element, `has the unit ${quote(unit)}, which is not supported`);
    this.timeUnit ??= timeUnit;
    if (timeUnit !== this.timeUnit) reject(element, `is in ${timeUnit}, and others in ${this.timeUnit}; use one unit`);
  }
}
