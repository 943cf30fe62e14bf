import { executeNotebook, type RunOptions } from "./notebook/execute.js";
import type { Cell, Output } from "./notebook/format.js";
import { plainTextOf } from "./notebook/plain.js";

export { executeNotebook } from "./notebook/execute.js";
export { readNotebook } from "./notebook/read.js";

export interface CellResult {
  outputs: Output[];
  /** All the outputs as plain text. */
  text: string;
  /** The traceback, if the cell failed. */
  error?: string;
}

/** Runs code in this process as the cells of one notebook. A cell that fails does not stop the ones after it. */
export async function runCells(sources: readonly string[], options: RunOptions = {}): Promise<CellResult[]> {
  const cells = sources.map(
    (source): Cell => ({ cell_type: "code", metadata: { tags: ["raises-exception"] }, source }),
  );
  const { notebook } = await executeNotebook({ metadata: {}, cells }, options);
  return notebook.cells.map(({ outputs = [] }) => ({
    outputs,
    text: outputs.map(plainTextOf).join("\n"),
    error: outputs.find((output) => output.output_type === "error")?.traceback.join("\n"),
  }));
}
