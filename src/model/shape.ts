import * as v from "valibot";
import { quote, refuse } from "../core/checks.js";
import { InputError, LimitError } from "../core/errors.js";
import { MAX_GATE_INPUTS, MAX_GATES, MAX_NESTING } from "./limits.js";
import { modelSchema } from "./schema.js";
import type { Model } from "./types.js";

/** Checks the keys and values of a model, and throws one error that names the path of the first fault. */
export function checkShape(input: unknown): Model {
  if (!isRecord(input)) refuse("a model", "an object", input);
  if ("transitions" in input && !("components" in input)) {
    throw new InputError(
      "this is a Markov chain, and a model of components is needed here. In code, the four measures and curve take a chain.",
    );
  }
  checkNesting(input);
  // The schema library takes a list for an object, and these need no key to give that away.
  if (Array.isArray(input.crews)) refuse("crews", "an object", input.crews);
  if (typeof input.failsWhen === "string") {
    refuse("failsWhen", `a gate, such as { "gate": "or", "of": [${quote(input.failsWhen)}] }`, input.failsWhen);
  }
  const { issues } = v.safeParse(modelSchema, input, { abortEarly: true });
  if (issues) throw new InputError(explain(issues[0]));
  return input as unknown as Model;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The schema recurses, so depth and size are bounded first. This also stops a gate object that contains itself. */
function checkNesting(model: Record<string, unknown>): void {
  let gates = 0;
  let inputs = 0;
  const descend = (gate: unknown, depth: number, root: string): void => {
    if (!isRecord(gate) || !Array.isArray(gate.of)) return;
    if (depth > MAX_NESTING) {
      throw new LimitError(`${root} nests gates more than ${MAX_NESTING} deep; name some of them in "gates"`);
    }
    if (++gates > MAX_GATES) throw new LimitError(`${root} takes the model past ${MAX_GATES} gates`);
    inputs += gate.of.length;
    if (inputs > MAX_GATE_INPUTS) throw new LimitError(`the gates have more than ${MAX_GATE_INPUTS} inputs in all`);
    for (const input of gate.of) descend(input, depth + 1, root);
  };
  descend(model.failsWhen, 1, "failsWhen");
  const entriesOf = (list: unknown) => (Array.isArray(list) ? list.entries() : []);
  for (const [i, each] of entriesOf(model.dependencies)) descend(each?.trigger, 1, `dependencies[${i}].trigger`);
  for (const [i, each] of entriesOf(model.restrictions)) descend(each, 0, `restrictions[${i}]`);
  if (model.gates === undefined) return;
  if (!isRecord(model.gates)) refuse("gates", "an object", model.gates);
  for (const [name, gate] of Object.entries(model.gates)) {
    // The schema library passes over these keys unchecked.
    if (["__proto__", "prototype", "constructor"].includes(name)) refuse("a gate's name", "another word", name);
    descend(gate, 1, `gates.${name}`);
  }
}

function explain(issue: v.BaseIssue<unknown>): string {
  const steps = issue.path ?? [];
  const last = steps.at(-1);
  const path = pathOf(steps);
  if (issue.expected === "never" && last) {
    const owner = pathOf(steps.slice(0, -1)) || "the model";
    return `${owner} has an unknown key ${quote(last.key)}; its keys are ${issue.message}`;
  }
  if (issue.input === undefined) return explainMissing(steps);
  const isGateInput = issue.message === "a gate" && typeof last?.key === "number";
  return `${path} must be ${isGateInput ? "a name or a gate" : issue.message}, got ${quote(issue.input)}`;
}

/** A key may be missing because its owner is the wrong kind of thing altogether. */
function explainMissing(steps: readonly v.IssuePathItem[]): string {
  const { key, input: owner } = steps[steps.length - 1];
  const ownerPath = pathOf(steps.slice(0, -1));
  if (Array.isArray(owner) && typeof key === "string") {
    const kind = key === "family" ? "a distribution" : key === "gate" ? "a gate" : "an object";
    return `${ownerPath} must be ${kind}, got ${quote(owner)}`;
  }
  const isBlock = key === "gate" && isRecord(owner) && "block" in owner;
  return isBlock ? `${ownerPath} is a block, which belongs in worksWhen` : `${pathOf(steps)} is missing`;
}

function pathOf(steps: readonly v.IssuePathItem[]): string {
  return steps
    .map(({ key }, i) => (typeof key === "number" ? `[${key}]` : `${i > 0 ? "." : ""}${String(key)}`))
    .join("");
}
