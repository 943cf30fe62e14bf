import { exponential, glm, periodicTest, weibull } from "./built-ins.js";

export interface OperationRule {
  /** The least and the most arguments. */
  takes: readonly [number, number];
  apply(values: readonly number[]): number;
}

const taking = (least: number, most: number, apply: OperationRule["apply"]): OperationRule => ({
  takes: [least, most],
  apply,
});
const unary = (apply: (x: number) => number) => taking(1, 1, (values) => apply(values[0]));
const binary = (apply: (x: number, y: number) => number) => taking(2, 2, (values) => apply(values[0], values[1]));
const chain = (apply: (x: number, y: number) => number) => taking(1, Infinity, (values) => values.reduce(apply));
const comparison = (holds: (x: number, y: number) => boolean) =>
  binary((x, y) => (Number.isNaN(x) || Number.isNaN(y) ? Number.NaN : Number(holds(x, y))));
const logic = (holds: (values: readonly number[]) => boolean) =>
  taking(1, Infinity, (values) => (values.some(Number.isNaN) ? Number.NaN : Number(holds(values))));

/** Pairs of a condition and a value, and then the value for when no condition holds. */
function firstThatHolds(values: readonly number[]): number {
  let at = 0;
  while (at + 1 < values.length && values[at] === 0) at += 2;
  return at + 1 < values.length && !Number.isNaN(values[at]) ? values[at + 1] : values[at];
}

/** They have Open-PSA's names. Truth is 1 and falsehood 0. */
export const OPERATIONS = {
  add: chain((x, y) => x + y),
  sub: chain((x, y) => x - y),
  mul: chain((x, y) => x * y),
  div: chain((x, y) => x / y),
  min: chain((x, y) => Math.min(x, y)),
  max: chain((x, y) => Math.max(x, y)),
  mean: taking(1, Infinity, (values) => values.reduce((x, y) => x + y) / values.length),
  mod: binary((x, y) => x % y),
  pow: binary(Math.pow),
  neg: unary((x) => -x),
  abs: unary(Math.abs),
  sqrt: unary(Math.sqrt),
  exp: unary(Math.exp),
  log: unary(Math.log),
  log10: unary(Math.log10),
  ceil: unary(Math.ceil),
  floor: unary(Math.floor),
  sin: unary(Math.sin),
  cos: unary(Math.cos),
  tan: unary(Math.tan),
  asin: unary(Math.asin),
  acos: unary(Math.acos),
  atan: unary(Math.atan),
  sinh: unary(Math.sinh),
  cosh: unary(Math.cosh),
  tanh: unary(Math.tanh),
  eq: comparison((x, y) => x === y),
  df: comparison((x, y) => x !== y),
  lt: comparison((x, y) => x < y),
  gt: comparison((x, y) => x > y),
  leq: comparison((x, y) => x <= y),
  geq: comparison((x, y) => x >= y),
  not: unary((x) => (Number.isNaN(x) ? x : Number(x === 0))),
  and: logic((values) => values.every(Boolean)),
  or: logic((values) => values.some(Boolean)),
  switch: taking(1, Infinity, firstThatHolds),
  exponential: taking(2, 2, exponential),
  weibull: taking(4, 4, weibull),
  glm: taking(4, 4, glm),
  periodicTest: taking(4, 5, periodicTest),
} satisfies Record<string, OperationRule>;

/** `time` is the time that is asked about. `unknown` stands for a probability that has not been given. */
export type OperationName = keyof typeof OPERATIONS | "time" | "unknown";

export const OPERATION_NAMES = [...Object.keys(OPERATIONS), "time", "unknown"] as OperationName[];

/** What is wrong with a number of arguments, if anything. */
export function arityFault(name: OperationName, count: number): string | undefined {
  const [least, most] = name === "time" || name === "unknown" ? [0, 0] : OPERATIONS[name].takes;
  if (name === "switch" && count % 2 === 0) return `takes pairs of a condition and a value, and then one more value`;
  if (count >= least && count <= most) return undefined;
  const range = most === Infinity ? `at least ${least}` : most > least ? `${least} or ${most}` : least;
  return `takes ${range} argument${least === 1 ? "" : "s"}, got ${count}`;
}
