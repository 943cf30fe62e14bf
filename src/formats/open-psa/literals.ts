import { quote } from "../../core/checks.js";
import { attributeOf, checkAttributes, checkChildCount, type Element, reject } from "./xml.js";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function numberIn(element: Element, attribute: string): number {
  const text = attributeOf(element, attribute);
  const isNumber = DECIMAL.test(text) && Number.isFinite(Number(text));
  return isNumber ? Number(text) : reject(element, `must be a number, got ${quote(text)}`);
}

export function wholeNumberIn(element: Element, attribute: string): number {
  const text = attributeOf(element, attribute);
  return /^\+?\d+$/.test(text)
    ? Number(text)
    : reject(element, `must have a whole number for ${attribute}, got ${quote(text)}`);
}

function checkLiteral(element: Element): void {
  checkAttributes(element, ["value"]);
  checkChildCount(element, 0);
}

/** The `value` of a `<float>` or an `<int>`. */
export function numberOf(element: Element): number {
  checkLiteral(element);
  return numberIn(element, "value");
}

/** The `value` of a `<constant>` or a `<bool>`. */
export function truthOf(element: Element): boolean {
  if (element.tag !== "constant" && element.tag !== "bool") reject(element, "is not true or false; use <constant>");
  checkLiteral(element);
  const value = attributeOf(element, "value");
  if (!["true", "false", "1", "0"].includes(value)) reject(element, `must be true or false, got ${quote(value)}`);
  return value === "true" || value === "1";
}
