import { checkChoice, checkFinite, quote, refuse } from "../../core/checks.js";
import { InputError, LimitError } from "../../core/errors.js";
import { MAX_NESTING } from "../limits.js";
import { DEVIATE_FORMS, DEVIATE_NAMES, type DeviateForm } from "./deviates.js";
import { arityFault, OPERATION_NAMES } from "./operations.js";
import { type Deviate, type Expression, isExpression, type JointDeviate, type Parameter } from "./types.js";

export type Definition = Expression | JointDeviate;

export const isJoint = (definition: Definition): definition is JointDeviate =>
  typeof definition === "object" && definition !== null && "deviate" in definition && definition.deviate === "joint";

/** A lognormal has three forms, which their first keys tell apart. */
export function formOf(deviate: Deviate): DeviateForm {
  const forms = DEVIATE_FORMS.filter((form) => form.deviate === deviate.deviate);
  const named = forms.find(({ keys }) => keys[0] in deviate);
  return named ?? forms.find(({ keys }) => keys.some((key) => key in deviate)) ?? forms[0];
}

/** A deviate's arguments by key, each as a list. */
export function argumentsOf(deviate: Deviate): [key: string, values: Expression[]][] {
  const { keys, defaults } = formOf(deviate);
  const given = deviate as unknown as Record<string, Expression | Expression[]>;
  return keys.map((key) => [key, [given[key] ?? defaults?.[key]].flat()]);
}

type OnUse = (use: Parameter, path: string) => void;

export function checkDefinition(definition: Definition, path: string, onUse: OnUse): void {
  if (isJoint(definition)) checkJoint(definition, path);
  else checkExpression(definition, path, onUse);
}

/** Checks how an expression is written, and tells `onUse` of each parameter in it. Values are checked when found. */
export function checkExpression(expression: unknown, path: string, onUse: OnUse): void {
  const check = (value: unknown, at: string, depth: number): void => {
    if (depth > MAX_NESTING) throw new LimitError(`${path} nests expressions more than ${MAX_NESTING} deep`);
    if (Number.isFinite(value)) return;
    if (!isExpression(value)) refuse(at, "a number, or an object with a parameter, a deviate or an op", value);
    if ("parameter" in value) {
      checkKeys(value, at, ["parameter", "part", "is"]);
      if (typeof value.parameter !== "string" || !value.parameter) refuse(`${at}.parameter`, "a name", value.parameter);
      onUse(value, at);
    } else if ("op" in value) {
      checkKeys(value, at, ["op", "of"]);
      const of = value.of === undefined ? [] : checkList(`${at}.of`, value.of);
      const fault = arityFault(checkChoice(`${at}.op`, value.op, OPERATION_NAMES), of.length);
      if (fault) throw new InputError(`${at}: ${value.op} ${fault}`);
      for (const [i, inner] of of.entries()) check(inner, `${at}.of[${i}]`, depth + 1);
    } else {
      if (isJoint(value)) throw new InputError(`${at} is a joint deviate, which must be a parameter of its own`);
      checkDeviate(value, at);
      for (const [key, values] of argumentsOf(value))
        for (const inner of values) check(inner, `${at}.${key}`, depth + 1);
    }
  };
  check(expression, path, 1);
}

function checkDeviate(deviate: Deviate, path: string): void {
  checkChoice(`${path}.deviate`, deviate.deviate, DEVIATE_NAMES);
  checkKeys(deviate, path, ["deviate", ...formOf(deviate).keys]);
  if (deviate.deviate !== "histogram") {
    for (const [key, value] of Object.entries(deviate))
      if (Array.isArray(value)) refuse(`${path}.${key}`, "a number", value);
  } else if (
    checkList(`${path}.edges`, deviate.edges).length !==
    checkList(`${path}.weights`, deviate.weights).length + 1
  ) {
    throw new InputError(`${path} must have one more edge than weights`);
  }
}

function checkJoint(joint: JointDeviate, path: string): void {
  checkKeys(joint, path, ["deviate", "estimates", "samples"]);
  const { estimates, samples } = joint;
  if (typeof estimates !== "object" || estimates === null) refuse(`${path}.estimates`, "an object", estimates);
  const names = Object.keys(estimates);
  for (const name of names) checkFinite(`${path}.estimates.${name}`, estimates[name]);
  if (checkList(`${path}.samples`, samples).length === 0) refuse(`${path}.samples`, "at least one row", samples);
  const faulty = samples.findIndex(
    (row) => !Array.isArray(row) || row.length !== names.length || !row.every(Number.isFinite),
  );
  if (faulty >= 0) throw new InputError(`${path}.samples[${faulty}] must be a list of ${names.length} numbers`);
}

function checkList<Item>(path: string, list: Item[]): Item[] {
  return Array.isArray(list) ? list : refuse(path, "a list", list);
}

function checkKeys(value: object, path: string, keys: readonly string[]): void {
  const unknown = Object.keys(value).find((key) => !keys.includes(key));
  if (unknown !== undefined) {
    throw new InputError(`${path} has an unknown key ${quote(unknown)}; its keys are ${keys.join(", ")}`);
  }
}
