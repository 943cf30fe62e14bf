import { reworded } from "../../core/errors.js";
import { arityFault, OPERATIONS } from "../../model/parameters/operations.js";
import { type Cell, Program } from "../../model/parameters/program.js";
import type { Expression } from "../../model/parameters/types.js";
import { type Names, type Reading, withNeeds } from "./definitions.js";
import { deviateOf, histogramOf } from "./deviates.js";
import { findAll } from "./document.js";
import { numberOf, truthOf } from "./literals.js";
import { TimeUnits } from "./time-units.js";
import { checkAttributes, checkChildCount, type Element, onlyChild, reject, remark } from "./xml.js";

type Operator = keyof typeof OPERATIONS;

const BUILT_INS = new Map<string, Operator>([
  ["exponential", "exponential"],
  ["Weibull", "weibull"],
  ["GLM", "glm"],
  ["periodic-test", "periodicTest"],
]);
const UNKNOWN: Expression = { op: "unknown" };

/** Where an expression stands. */
export interface Context {
  reading: Reading;
  /** On a path of an event tree: answers `test-initiating-event` and `test-functional-event`. */
  test?: (element: Element) => boolean;
  /** Under a condition, where a value that is not finite may never be used. */
  isGuarded?: boolean;
}

/** Translates expressions, and folds their constants. */
export class Expressions {
  /** The parameters that are not constants, by their ids. */
  readonly variable = new Map<string, Expression>();
  readonly timeUnits = new TimeUnits();
  private readonly byId = new Map<string, Expression>();
  private readonly program = new Program();

  constructor(private readonly parameters: Names) {
    for (const { element, scope, needs } of parameters.all()) {
      for (const reference of findAll(element, ["parameter"])) needs.push(parameters.lookUp(reference, scope));
    }
    for (const reading of withNeeds(parameters.all())) {
      this.timeUnits.note(reading.element);
      const expression = this.translate(onlyChild(reading.element), { reading });
      this.byId.set(reading.id, this.share(reading.id, expression));
    }
  }

  /** Names an expression, unless it is a constant, so that all its uses share one draw. */
  share(name: string, expression: Expression): Expression {
    if (typeof expression === "number") return expression;
    this.variable.set(name, expression);
    this.program.define(name, expression, "");
    return { parameter: name };
  }

  /** Its value with the deviates at their means and the time at 0, and what it depends on. */
  evaluate(expression: Expression): Cell {
    return this.program.add(expression, "", "");
  }

  /** What an expression is, behind any names. */
  unwrap(expression: Expression): Expression {
    let inner = expression;
    while (typeof inner === "object" && "parameter" in inner) inner = this.variable.get(inner.parameter) as Expression;
    return inner;
  }

  combine(op: Operator, of: Expression[]): Expression {
    const value = of.every((inner) => typeof inner === "number") ? OPERATIONS[op].apply(of) : Number.NaN;
    return Number.isFinite(value) ? value : { op, of };
  }

  translate(element: Element, context: Context): Expression {
    const { tag, children } = element;
    if (tag === "float" || tag === "int") return numberOf(element);
    if (tag === "bool") return Number(truthOf(element));
    if (tag === "parameter") return this.parameter(element, context.reading);
    if (tag === "test-initiating-event" || tag === "test-functional-event") {
      return context.test
        ? Number(context.test(element))
        : obstruct(element, context, "is only supported in an event tree's instructions");
    }
    if (tag === "extern-function") return obstruct(element, context, "is not supported: no outside code is run");
    if (tag === "periodic-test" && children.length === 11) {
      return obstruct(element, context, "with 11 arguments is not supported; those with 4 and 5 are");
    }
    checkAttributes(element, tag === "system-mission-time" ? ["unit"] : []);
    if (tag === "system-mission-time" || tag === "pi") {
      checkChildCount(element, 0);
      this.timeUnits.note(element);
      return tag === "pi" ? Math.PI : { op: "time" };
    }
    return tag.endsWith("-deviate") || tag === "histogram"
      ? this.deviate(element, context)
      : this.operation(element, context);
  }

  private parameter(reference: Element, { scope, needs }: Reading): Expression {
    const definition = this.parameters.lookUp(reference, scope);
    this.timeUnits.noteUse(reference, definition.element);
    needs.push(definition);
    return this.byId.get(definition.id) as Expression;
  }

  private operation(element: Element, context: Context): Expression {
    const { tag, children } = element;
    if (tag === "ite") checkChildCount(element, 3);
    const op = tag === "ite" ? "switch" : (BUILT_INS.get(tag) ?? (tag as Operator));
    if (!Object.hasOwn(OPERATIONS, op)) reject(element, "is not an expression of Open-PSA");
    const parts = tag === "switch" ? [...pairsIn(children.slice(0, -1), "case"), ...children.slice(-1)] : children;
    const fault = arityFault(op, parts.length);
    if (fault) reject(element, fault);
    const inner = op === "switch" ? { ...context, isGuarded: true } : context;
    const of = parts.map((part) => this.translate(part, inner));
    const expression = this.combine(op, of);
    if (typeof expression === "number" || context.isGuarded) return expression;
    const { value, isTimed, isUnknown, inputs } = this.evaluate(expression);
    const isBuiltIn = BUILT_INS.has(tag);
    if (
      Number.isFinite(value) ||
      isUnknown ||
      (isBuiltIn ? inputs.slice(0, -1).some((input) => input.isTimed) : isTimed)
    ) {
      return expression;
    }
    const got = inputs.map((input) => (input.isTimed ? "the time" : input.value)).join(", ");
    return reject(element, isBuiltIn ? `has an argument out of range, among ${got}` : `has no finite value for ${got}`);
  }

  private deviate(element: Element, context: Context): Expression {
    const { tag, children } = element;
    const parts = tag === "histogram" ? [...children.slice(0, 1), ...pairsIn(children.slice(1), "bin")] : children;
    const values = parts.map((part) => this.translate(part, context));
    const deviate = tag === "histogram" ? histogramOf(element, values, context.reading) : deviateOf(element, values);
    if (values.some((value) => this.evaluate(value).isUnknown)) return UNKNOWN;
    try {
      this.evaluate(deviate);
    } catch (error) {
      throw reworded(error, (complaint) => remark(element, `is out of range: its ${complaint.slice(1)}`));
    }
    return deviate;
  }
}

function obstruct(element: Element, { reading }: Context, complaint: string): Expression {
  reading.obstacle ??= remark(element, complaint);
  return UNKNOWN;
}

function pairsIn(elements: readonly Element[], tag: string): Element[] {
  return elements.flatMap((element) => {
    if (element.tag !== tag) reject(element, `stands where a <${tag}> is needed`);
    checkChildCount(element, 2);
    return element.children;
  });
}
