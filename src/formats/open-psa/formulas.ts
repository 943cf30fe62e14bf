import { quote } from "../../core/checks.js";
import { and, atLeast, not, or, xor } from "../../model/gates.js";
import type { GateInput } from "../../model/types.js";
import { truthOf } from "./expressions.js";
import { attributeOf, checkAttributes, checkChildCount, type Element, reject } from "./xml.js";

/** A model has no constants, so a formula that house events decide is folded to true or false. */
export type Formula = GateInput | boolean;

export const REFERENCES = ["event", "gate", "basic-event", "house-event"];

interface Connective {
  /** How many inputs it takes, where that is fixed. */
  arity?: number;
  join(inputs: Formula[], element: Element): Formula;
}

const CONNECTIVES = new Map<string, Connective>([
  ["and", { join: (inputs) => vote(inputs.length, inputs) }],
  ["or", { join: (inputs) => vote(1, inputs) }],
  ["nand", { join: (inputs) => negate(vote(inputs.length, inputs)) }],
  ["nor", { join: (inputs) => negate(vote(1, inputs)) }],
  ["atleast", { join: (inputs, element) => vote(thresholdOf(element), inputs) }],
  ["xor", { join: parity }],
  ["not", { arity: 1, join: ([input]) => negate(input) }],
  ["iff", { arity: 2, join: (inputs) => negate(parity(inputs)) }],
  ["imply", { arity: 2, join: ([premise, conclusion]) => vote(1, [negate(premise), conclusion]) }],
]);

export function translateFormula(element: Element, resolve: (reference: Element) => Formula): Formula {
  const { tag, children } = element;
  if (REFERENCES.includes(tag)) return resolve(element);
  if (tag === "constant") return truthOf(element);
  const { arity, join } =
    CONNECTIVES.get(tag) ?? reject(element, `is not supported: gates are ${[...CONNECTIVES.keys()].join(", ")}`);
  checkAttributes(element, tag === "atleast" ? ["min"] : []);
  if (arity) checkChildCount(element, arity);
  if (children.length === 0) reject(element, "has no inputs");
  const inputs = children.map((child) => translateFormula(child, resolve));
  return join(inputs, element);
}

function thresholdOf(element: Element): number {
  const min = attributeOf(element, "min");
  const { length } = element.children;
  if (/^\d+$/.test(min) && Number(min) <= length) return Number(min);
  return reject(element, `must have a min of at most its ${length} inputs, got ${quote(min)}`);
}

const undecided = (inputs: Formula[]) => inputs.filter((input) => typeof input !== "boolean");
const countTrue = (inputs: Formula[]) => inputs.filter((input) => input === true).length;

function negate(input: Formula): Formula {
  return typeof input === "boolean" ? !input : not(input);
}

function vote(threshold: number, inputs: Formula[]): Formula {
  const open = undecided(inputs);
  const needed = threshold - countTrue(inputs);
  if (needed <= 0 || needed > open.length) return needed <= 0;
  if (needed === 1) return or(open);
  return needed === open.length ? and(open) : atLeast(needed, open);
}

function parity(inputs: Formula[]): Formula {
  const open = undecided(inputs);
  const rest = open.length > 0 && xor(open);
  return countTrue(inputs) % 2 === 1 ? negate(rest) : rest;
}
