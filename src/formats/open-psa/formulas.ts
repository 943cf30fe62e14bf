import { quote } from "../../core/checks.js";
import { and, atLeast, not, or, xor } from "../../model/gates.js";
import type { GateInput } from "../../model/types.js";
import { addDoubt, type Reading } from "./definitions.js";
import { truthOf, wholeNumberIn } from "./literals.js";
import { checkAttributes, checkChildCount, type Element, reject, remark } from "./xml.js";

/** A model has no constants, so a formula that house events decide is folded to true or false. */
export type Formula = GateInput | boolean;

export const REFERENCES = ["event", "gate", "basic-event", "house-event"];

interface Connective {
  /** How many inputs it takes, where that is fixed. */
  arity?: number;
  attributes?: string[];
  join(inputs: Formula[], element: Element): Formula;
}

const CONNECTIVES = new Map<string, Connective>([
  ["and", { join: all }],
  ["or", { join: any }],
  ["nand", { join: (inputs) => negate(all(inputs)) }],
  ["nor", { join: (inputs) => negate(any(inputs)) }],
  ["atleast", { attributes: ["min"], join: (inputs, element) => vote(thresholdOf(element), inputs) }],
  ["cardinality", { attributes: ["min", "max"], join: cardinality }],
  ["xor", { join: parity }],
  ["not", { arity: 1, join: ([input]) => negate(input) }],
  ["iff", { arity: 2, join: (inputs) => negate(parity(inputs)) }],
  ["imply", { arity: 2, join: ([premise, conclusion]) => any([negate(premise), conclusion]) }],
]);

export function translateFormula(
  element: Element,
  reading: Reading,
  resolve: (reference: Element) => Formula,
): Formula {
  const { tag, children } = element;
  if (REFERENCES.includes(tag)) return resolve(element);
  if (tag === "constant" || tag === "bool") return truthOf(element);
  const { arity, attributes, join } =
    CONNECTIVES.get(tag) ?? reject(element, `is not supported: gates are ${[...CONNECTIVES.keys()].join(", ")}`);
  checkAttributes(element, attributes ?? []);
  if (arity) checkChildCount(element, arity);
  if (children.length === 0) reject(element, "has no inputs");
  const inputs = children.map((child) => translateFormula(child, reading, resolve));
  if (attributes) doubtCount(element, inputs, reading);
  return join(inputs, element);
}

/** Both of these have a meaning, but are more often slips. */
function doubtCount(element: Element, inputs: readonly Formula[], reading: Reading): void {
  const seen = new Set<Formula>();
  const repeated = inputs.find((input) => typeof input === "string" && seen.size === seen.add(input).size);
  if (repeated)
    addDoubt(reading, remark(element, `has the input ${quote(repeated)} more than once, and counts it each time.`));
  if (element.tag === "atleast" && thresholdOf(element) === 0) {
    addDoubt(reading, remark(element, "has a min of 0, so it is always true."));
  }
}

function thresholdOf(element: Element): number {
  const min = wholeNumberIn(element, "min");
  const { length } = element.children;
  return min <= length ? min : reject(element, `must have a min of at most its ${length} inputs, got ${min}`);
}

function cardinality(inputs: Formula[], element: Element): Formula {
  const [min, max] = [thresholdOf(element), wholeNumberIn(element, "max")];
  if (max < min) reject(element, `must have a max of at least its min, ${min}, got ${max}`);
  return all([vote(min, inputs), negate(vote(max + 1, inputs))]);
}

const undecided = (inputs: Formula[]) => inputs.filter((input) => typeof input !== "boolean");
const countTrue = (inputs: Formula[]) => inputs.filter((input) => input === true).length;

export function all(inputs: Formula[]): Formula {
  return vote(inputs.length, inputs);
}

export function any(inputs: Formula[]): Formula {
  return vote(1, inputs);
}

export function negate(input: Formula): Formula {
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
