import { formatNumber } from "../display/numbers.js";
import type { Report, Row } from "../display/report.js";
import { shorten } from "../display/values.js";
import { ruleOf } from "./gate-rules.js";
import type { Component, Crews, Gate, GateInput, Load, Model } from "./types.js";

const LONGEST_FORMULA = 300;
const MOST_INPUTS = 12;
const DEEPEST_GATE = 4;
/** A model's numbers are the user's own, so they are shown nearly in full. */
const DIGITS = 6;

const COLUMNS = [
  "name",
  "count",
  "life",
  "probability",
  "repair",
  "improvement",
  "age",
  "active",
  "dormancy",
  "switchover",
  "coverage",
  "load",
] as const satisfies readonly (keyof Component)[];

const CREW_ORDERS: Record<NonNullable<Crews["order"]>, string> = {
  fifo: "longest waiting first",
  listed: "in the order listed",
  risk: "by least remaining risk",
};

export function describeModel(model: Model): Report {
  const { name, description, components, failsWhen, gates = {}, crews, whileDown } = model;
  const unitCount = components.reduce((sum, { count = 1 }) => sum + count, 0);
  const gateRows = Object.entries(gates).map(([gate, definition]) => ({ gate, "true when": formula(definition) }));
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
      ...(gateRows.length > 0 ? [{ rows: gateRows, maxRows: 12 }] : []),
    ],
  };
}

function componentRow({ count = 1, load, ...rest }: Component): Row {
  return { ...rest, count, load: load && describeLoad(load) };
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
  const inputs = input.of.slice(0, MOST_INPUTS).map((inner) => formula(inner, depth + 1));
  if (input.of.length > MOST_INPUTS) inputs.push(`… ${input.of.length - MOST_INPUTS} more`);
  return shorten(`${gateRule(input)}${input.gate === "not" ? "" : " of"} (${inputs.join(", ")})`, LONGEST_FORMULA);
}
