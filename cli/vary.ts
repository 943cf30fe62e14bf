import { InvalidArgumentError } from "commander";
import { MAX_ROWS, spaced } from "../src/analysis/sweep/points.js";
import { InputError } from "../src/core/errors.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const RANGE = /^(.+?)\.\.(.+?)(?::(\d+)(?::(log|linear))?)?$/;

/** Adds one `--vary PATH=VALUES` to the grid. */
export function addAxis(text: string, grid: Record<string, unknown[]> = {}): Record<string, unknown[]> {
  const [, path, values] = /^\s*(.+?)\s*=([^=]*)$/s.exec(text) ?? [];
  if (path === undefined) throw new InvalidArgumentError("It must be PATH=VALUES, such as crews.count=1,2,3.");
  if (Object.hasOwn(grid, path)) throw new InvalidArgumentError("That path is varied twice.");
  return { ...grid, [path]: values.split(",").flatMap((value) => valuesOf(value.trim())) };
}

function valuesOf(text: string): unknown[] {
  if (text === "") throw new InvalidArgumentError("A value is missing.");
  if (text.includes("..")) return rangeOf(text);
  if (text === "true" || text === "false") return [text === "true"];
  return [NUMBER.test(text) ? Number(text) : text];
}

function rangeOf(text: string): number[] {
  const [, first = "", last = "", count, scale] = RANGE.exec(text) ?? [];
  const [from, to] = [Number(first), Number(last)];
  const steps = Number.isInteger(from) && Number.isInteger(to) ? Math.abs(to - from) : undefined;
  if (!NUMBER.test(first) || !NUMBER.test(last) || text.includes("...") || (count ?? steps) === undefined) {
    throw new InvalidArgumentError("A range is FROM..TO of whole numbers, FROM..TO:COUNT or FROM..TO:COUNT:log.");
  }
  const length = Number(count ?? Number(steps) + 1);
  if (length > MAX_ROWS) throw new InvalidArgumentError(`A range has at most ${MAX_ROWS} values.`);
  if (from === to) return [from];
  try {
    return spaced(from, to, { count: length, scale: scale as "log" | undefined });
  } catch (error) {
    throw error instanceof InputError ? new InvalidArgumentError(`In a range, ${error.message}.`) : error;
  }
}
