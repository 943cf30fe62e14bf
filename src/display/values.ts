import { formatNumber } from "./numbers.js";
import type { Row } from "./report.js";

const MOST_ITEMS = 12;
const DEEPEST = 3;

export function isRow(value: unknown): value is Row {
  return typeof value === "object" && value !== null && !isList(value);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** At most `length` characters, the last being an ellipsis if any were left out. */
export function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** Any value on one line. A distribution reads `weibull(shape 2, scale 1128)`, and an interval `2 (1.5 to 2.5)`. */
export function formatValue(value: unknown, digits?: number, depth = 0): string {
  if (value === undefined || value === null) return "";
  if (typeof value === "number") return formatNumber(value, digits);
  if (typeof value === "function") return "function";
  if (typeof value !== "object" || value instanceof Error) return String(value);
  if (value instanceof Date) return value.toJSON() ?? String(value);
  if (depth >= DEEPEST) return "…";
  const inner = (part: unknown) => formatValue(part, digits, depth + 1);
  if (isList(value) || value instanceof Set || value instanceof Map) {
    const text = joinSome(isList(value) ? value : [...value], inner);
    return depth === 0 ? text : `[${text}]`;
  }
  const { family, ...parameters } = value as Row;
  const fields = (row: object) =>
    joinSome(
      Object.entries(row).filter(([, part]) => part !== undefined),
      ([key, part]) => `${key} ${inner(part)}`,
    );
  if (typeof family === "string") return `${family}(${fields(parameters)})`;
  if (hasInterval(value)) {
    const middle = inner(value.value);
    const doubt = (value as Row).converged === false ? ", not converged" : "";
    return value.lower === value.upper && !doubt
      ? middle
      : `${middle} (${inner(value.lower)} to ${inner(value.upper)}${doubt})`;
  }
  return depth === 0 ? fields(value) : `{${fields(value)}}`;
}

function hasInterval(value: object): value is Record<"value" | "lower" | "upper", number> {
  return ["value", "lower", "upper"].every((key) => typeof (value as Row)[key] === "number");
}

function joinSome<Item>(items: ArrayLike<Item>, format: (item: Item) => string): string {
  const shown = Array.from({ length: Math.min(items.length, MOST_ITEMS) }, (_, index) => format(items[index]));
  return [...shown, ...(items.length > MOST_ITEMS ? [`… ${items.length - MOST_ITEMS} more`] : [])].join(", ");
}
