import { resolve } from "node:path";
import type { Progress } from "../../src/core/job.js";
import type { Failure } from "../cells/events.js";
import type { Outcome, Session } from "../cells/session.js";
import { CompilerThread } from "../compiler/thread.js";
import { type Cell, hasTag, isSkipped, type Notebook, type Output } from "./format.js";
import { cellsFor, injectedCell, isParametersCell, type Parameters } from "./parameters.js";
import { Recorder } from "./recorder.js";

export interface RunOptions {
  /** The working folder while the cells run, from which they also import. Default: the current one. */
  folder?: string;
  parameters?: Parameters;
  /** Called with a cell's outputs when it ends, and with each that it makes later. */
  onOutputs?(outputs: Output[]): void;
  /** Called with a running job's progress, and with nothing when the job has ended. */
  onProgress?(progress: Progress | undefined): void;
}

export interface NotebookRun {
  /** With the outputs so far, if a cell failed. */
  notebook: Notebook;
  /** `position` counts cells of all kinds from 1. */
  failed?: { position: number; cell: Cell; failure: Failure };
}

function outputOf({ failure, data, help }: Outcome, execution_count: number): Output | undefined {
  if (failure) return { output_type: "error", ...failure };
  if (help) return { output_type: "display_data", data: help, metadata: {} };
  return data && { output_type: "execute_result", data, metadata: {}, execution_count };
}

/** Fills in the cells' outputs, and adds the cell of parameters. */
async function runInSession(cells: Cell[], session: Session, recorder: Recorder, options: RunOptions) {
  const { parameters = new Map(), onOutputs } = options;
  const overridden = parameters.size > 0 ? cells.find(isParametersCell) : undefined;
  let count = 0;
  let added = 0;
  for (const [index, cell] of cells.entries()) {
    if (cell.cell_type !== "code" || isSkipped(cell)) continue;
    if (cell.source.trim() === "" && cell !== overridden) continue;
    cell.execution_count = ++count;
    cell.outputs = recorder.outputsOf(count);
    const outcome = await session.execute(cell.source, count, count);
    const output = outputOf(outcome, count);
    if (output) recorder.add(output, count);
    recorder.endedCells = count;
    onOutputs?.(cell.outputs);
    const { failure } = outcome;
    if (failure && !hasTag(cell, "raises-exception")) return { position: index + 1 - added, cell, failure };
    if (cell !== overridden) continue;
    cells.splice(index + 1, 0, injectedCell(parameters, session.lastDeclared(), cell.source));
    added = 1;
  }
  return undefined;
}

/** Runs a notebook in this process, up to its first failing cell. Cells take over the console, so run one at a time. */
export async function executeNotebook(notebook: Notebook, options: RunOptions = {}): Promise<NotebookRun> {
  const cells = cellsFor(options.parameters ?? new Map(), notebook.cells).map((cell) => ({ ...cell }));
  const [folder, folderBefore] = [resolve(options.folder ?? "."), process.cwd()];
  process.chdir(folder);
  const compiler = new CompilerThread(process.cwd());
  const { Session } = await import("../cells/session.js");
  const recorder = new Recorder();
  const session = new Session(process.cwd(), compiler, (event, cell) => {
    if (event.type === "progress") return options.onProgress?.(event.progress);
    const output = recorder.record(event, cell);
    if (output && cell <= recorder.endedCells) options.onOutputs?.([output]);
  });
  const endStuckCell = () => session.interrupt("the cell awaits a promise that nothing will settle");
  process.on("beforeExit", endStuckCell);
  try {
    return { notebook: { ...notebook, cells }, failed: await runInSession(cells, session, recorder, options) };
  } finally {
    process.off("beforeExit", endStuckCell);
    session.close();
    process.chdir(folderBefore);
    await compiler.close();
  }
}
