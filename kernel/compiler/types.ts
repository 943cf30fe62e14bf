import type { MimeBundle } from "../../src/display/displayable.js";

/** The names by which compiled code reaches the runtime, earlier cells' variables and the library. */
export const CELL_PARAMETERS = { runtime: "__cell", variables: "__variables", library: "__library" } as const;

/** A syntax or type error. Lines and columns count from 0. */
export interface Problem {
  line: number;
  column: number;
  length: number;
  message: string;
  /** Plain advice, if the slip is a common one. */
  hint?: string;
}

export interface CompiledCell {
  /** The body of an async function of `CELL_PARAMETERS`, which returns the cell's last expression. */
  body: string;
  /** Maps the body to the cell's text, whose first line is `firstLine` in the map. */
  sourceMap: string;
  firstLine: number;
}

export type Compilation = CompiledCell | { problems: Problem[] };

export interface Completion {
  start: number;
  end: number;
  matches: { text: string; type: string }[];
}

export interface Completeness {
  status: "complete" | "incomplete" | "invalid";
  indent?: string;
}

/** Compiles cells one after another. Positions count UTF-16 units. */
export interface Compiler {
  compile(code: string): Compilation;
  /** Makes the last compiled cell's declarations known to later cells, less the variables that it never reached. */
  commit(unreached: string[]): void;
  complete(code: string, position: number): Completion;
  /** The type and doc comment of the name at a position, or of the call around it. */
  inspect(code: string, position: number): MimeBundle | undefined;
  completeness(code: string): Completeness;
}
