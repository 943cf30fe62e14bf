import { printable } from "../core/printable.js";
import type { CompiledModel } from "./compile.js";
import { unreachedNames } from "./unreached.js";

const MOST_NAMED = 8;

/** What every result about a model must say: its own `warnings`, which readers of files add, and its likely slips. */
export function warningsAbout(model: CompiledModel): string[] {
  const { warnings = [] } = model.source;
  const names = unreachedNames(model);
  if (names.length === 0) return warnings.map(printable);
  const others = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  const listed = names.slice(0, MOST_NAMED).join(", ") + others;
  return [...warnings, `failsWhen never reaches ${listed}, so failures there play no part in this result.`].map(
    printable,
  );
}
