import type { OperationName } from "./operations.js";

/** A number, or a way to find one. It may stand for any number of a model that need not be whole. */
export type Expression = number | Parameter | Deviate | Operation;

/** A quantity that is shared by name: in each draw, all its uses get the same value. */
export interface Parameter {
  parameter: string;
  /** Which of the estimates of a joint deviate. */
  part?: string;
  /** Its definition, unless that is in the model's `parameters`. All uses that give one must agree. */
  is?: Expression | JointDeviate;
}

/** A number that is known only by its distribution. It stands at its mean, except in an uncertainty analysis. */
export type Deviate =
  /** The error factor is the quantile at `level` (0.95) over the median. */
  | { deviate: "lognormal"; mean: Expression; errorFactor: Expression; level?: Expression }
  | { deviate: "lognormal"; median: Expression; errorFactor: Expression; level?: Expression }
  | { deviate: "lognormal"; mu: Expression; sigma: Expression }
  | { deviate: "normal"; mean: Expression; sd: Expression }
  | { deviate: "uniform"; lower: Expression; upper: Expression }
  | { deviate: "gamma"; shape: Expression; scale: Expression }
  | { deviate: "beta"; alpha: Expression; beta: Expression }
  /** There is one more edge than weights. A bin is picked by its weight, and the draw is uniform within it. */
  | { deviate: "histogram"; edges: Expression[]; weights: Expression[] };

/** Estimates that are drawn together, as one row of `samples`. Each stands at its estimate when nothing is drawn. */
export interface JointDeviate {
  deviate: "joint";
  estimates: Record<string, number>;
  /** Equally likely rows, each with a number for every estimate, in their order. */
  samples: number[][];
}

/** Arithmetic, such as `{ op: "mul", of: [2, { parameter: "rate" }] }`. */
export interface Operation {
  op: OperationName;
  of?: Expression[];
}

/** A part of a model, in which an expression may stand for a number. */
export type Uncertain<Part> = Part extends number
  ? Expression
  : Part extends object
    ? { [Key in keyof Part]: Uncertain<Part[Key]> }
    : Part;

export type WithParameters<Holder> = Holder & {
  /** Quantities that expressions refer to by name. */
  parameters?: Record<string, Expression | JointDeviate>;
};

/** Whether something is written as an expression other than a plain number. It may yet be a faulty one. */
export function isExpression(value: unknown): value is Exclude<Expression, number> {
  return typeof value === "object" && value !== null && ("parameter" in value || "deviate" in value || "op" in value);
}
