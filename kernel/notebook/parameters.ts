import { quote, refuse } from "../../src/core/checks.js";
import { InputError } from "../../src/core/errors.js";
import { type Cell, hasTag } from "./format.js";

const PARAMETERS = "parameters";
const INJECTED = "injected-parameters";

/** Values by name, as they were typed on the command line. */
export type Parameters = ReadonlyMap<string, string>;

export const isParametersCell = (cell: Cell): boolean => cell.cell_type === "code" && hasTag(cell, PARAMETERS);

/** The cells to run. As in papermill, new values replace those that an earlier run put in. */
export function cellsFor(parameters: Parameters, cells: Cell[]): Cell[] {
  if (parameters.size === 0) return cells;
  if (!cells.some(isParametersCell))
    throw new InputError(`-p needs a code cell tagged "${PARAMETERS}", and the notebook has none`);
  return cells.filter((cell) => !hasTag(cell, INJECTED));
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
  }
}

const kindOf = (value: unknown) => (Array.isArray(value) ? "list" : typeof value);
const DEMANDS: Record<string, string> = {
  number: "a number",
  boolean: "true or false",
  list: "a list in JSON",
  object: "an object in JSON",
};

/** The text as a literal of the same kind as the default. It is written out afresh, so it cannot be code. */
function literalOf(name: string, text: string, fallback: unknown): string {
  const value = typeof fallback === "string" ? text : parsed(text);
  const demand = fallback === null ? undefined : DEMANDS[kindOf(fallback)];
  if (demand && (value === null || kindOf(value) !== kindOf(fallback))) refuse(`the parameter ${name}`, demand, text);
  return typeof value === "number" ? String(value) : JSON.stringify(value);
}

/** The cell that overrides `defaults`, the variables that the parameters cell declared. */
export function injectedCell(parameters: Parameters, defaults: ReadonlyMap<string, unknown>, source: string): Cell {
  const lines = [...parameters].map(([name, text]) => {
    if (!defaults.has(name)) {
      throw new InputError(
        `the notebook has no parameter ${quote(name)}; it has ${[...defaults.keys()].join(", ") || "none"}`,
      );
    }
    const isMutable = new RegExp(`\\b(let|var)\\s+${name.replaceAll("$", "\\$")}(?![\\w$])`).test(source);
    const literal = literalOf(name, text, defaults.get(name));
    const kind = kindOf(defaults.get(name));
    // Only `any` suits both uses of a string: passing it as a choice, and comparing it with other values.
    const type = kind === "number" || kind === "boolean" ? kind : "any";
    return isMutable ? `${name} = ${literal};` : `const ${name}: ${type} = ${literal};`;
  });
  return {
    cell_type: "code",
    id: INJECTED,
    metadata: { tags: [INJECTED] },
    source: ["// Parameters", ...lines].join("\n"),
  };
}
