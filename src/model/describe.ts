import { formatNumber } from "../display/numbers.js";
import type { Report, Row } from "../display/report.js";
import { formatValue, shorten } from "../display/values.js";
import { ruleOf } from "./gate-rules.js";
import { NEEDS_LIFE } from "./groups.js";
import { withExpressionsAsText } from "./parameters/describe.js";
import type { Component, Crews, Gate, GateInput, Load, Model, Replacement } from "./types.js";

const LONGEST_FORMULA = 300;
const MOST_INPUTS = 12;
const DEEPEST_GATE = 4;
/** A model's numbers are the user's own, so they are shown nearly in full. */
const DIGITS = 6;

const COLUMNS = ["name", "count", "life", "probability", ...NEEDS_LIFE] as const;

const CREW_ORDERS: Record<NonNullable<Crews["order"]>, string> = {
  fifo: "longest waiting first",
  listed: "in the order listed",
  risk: "by least remaining risk",
};

export function describeModel(written: Model): Report {
  const { model, parameterRows } = withExpressionsAsText(written);
  const { name, description, components, failsWhen, gates = {}, crews, whileDown } = model;
  const unitCount = components.reduce((sum, { count = 1 }) => sum + count, 0);
  const gateRows = Object.entries(gates).map(([gate, definition]) => ({ gate, "true when": formula(definition) }));
  const ruleRows = describeRules(model);
  const columns = COLUMNS.filter((key) => components.some((component) => component[key] !== undefined));
  return {
    title: `${name ?? "System"}: ${unitCount} ${unitCount === 1 ? "unit" : "units"}`,
    facts: {
      description,
      "fails when": formula(failsWhen),
      crews: components.some(({ repair }) => repair) ? describeCrews(crews) : undefined,
      "while down": whileDown === "suspend" ? "nothing fails or ages" : undefined,
    },
    tables: [
      { rows: components.map(componentRow), columns, digits: DIGITS, maxRows: 24 },
      ...(parameterRows.length > 0 ? [{ rows: parameterRows, maxRows: 12 }] : []),
      ...(ruleRows.length > 0 ? [{ rows: ruleRows, columns: ["rule", "of", "how"], maxRows: 24 }] : []),
      ...(gateRows.length > 0 ? [{ rows: gateRows, maxRows: 12 }] : []),
    ],
  };
}

function componentRow({ count = 1, load, replacement, ...rest }: Component): Row {
  return {
    ...rest,
    count,
    load: load && describeLoad(load),
    replacement: replacement && describeReplacement(replacement),
  };
}

/** A number, a distribution or an expression's text. */
const show = (value: unknown) => formatValue(value, DIGITS);
const phrases = (...parts: unknown[]) => parts.filter((part) => typeof part === "string").join(", ");

export function describeReplacement({ age, every, takes }: Replacement): string {
  return phrases(age ? `at age ${show(age)}` : `every ${show(every)}`, takes && `taking ${show(takes)}`);
}

/** What a model says of several units at once, a row for each entry. */
export function describeRules({ inspections = [], commonCauses = [], dependencies = [], restrictions = [] }: Model) {
  const row = (rule: string, of: readonly GateInput[], how: string) => ({ rule, of: listOf(of), how, inputs: of });
  return [
    ...inspections.map(({ of, every, first, stagger, detects, renews }) =>
      row(
        "inspection",
        of,
        phrases(
          `every ${show(every)}`,
          first !== undefined && `first at ${show(first)}`,
          stagger && "staggered",
          detects !== undefined && `detects ${show(detects)}`,
          renews && "renews",
        ),
      ),
    ),
    ...commonCauses.map(({ of, beta, alpha, mgl }) =>
      row(
        "common cause",
        of,
        `${alpha ? "alpha" : mgl ? "mgl" : "beta"} ${(alpha ?? mgl ?? [beta]).map(show).join(", ")}`,
      ),
    ),
    ...dependencies.map(({ trigger, disables, probability }) =>
      row(
        "dependency",
        disables,
        phrases(
          `disabled by ${formula(trigger)}`,
          probability !== undefined && `with probability ${show(probability)}`,
        ),
      ),
    ),
    ...restrictions.map(({ rule, of }) =>
      row(rule, of, rule === "mutex" ? "only one down at a time" : "fail only in this order"),
    ),
  ];
}

function describeLoad({ on, factors, circular }: Load): string {
  const multipliers = factors.map((factor) => formatNumber(factor, DIGITS)).join(", ");
  return `× ${multipliers} on ${on}${circular ? ", circular" : ""}`;
}

function describeCrews({ count, order = "fifo" }: Crews = {}): string {
  return count === undefined ? "unlimited" : `${count}, ${CREW_ORDERS[order]}`;
}

/** A gate's rule without its inputs, such as `at least 2` or `3 consecutive, circular`. */
export function gateRule(gate: Gate): string {
  return ruleOf(gate.gate).words(gate);
}

function formula(input: GateInput, depth = 0): string {
  if (typeof input === "string") return input;
  if (depth === DEEPEST_GATE) return "…";
  return shorten(
    `${gateRule(input)}${input.gate === "not" ? "" : " of"} (${listOf(input.of, depth + 1)})`,
    LONGEST_FORMULA,
  );
}

function listOf(inputs: readonly GateInput[], depth = 0): string {
  const shown = inputs.slice(0, MOST_INPUTS).map((input) => formula(input, depth));
  if (inputs.length > MOST_INPUTS) shown.push(`… ${inputs.length - MOST_INPUTS} more`);
  return shown.join(", ");
}
