import type { CellEvent, CellId } from "../cells/events.js";
import type { Output } from "./format.js";

/** Turns events into a notebook's outputs, as a front end does. */
export class Recorder {
  /** Cells are numbered from 1, in the order in which they run. */
  endedCells = 0;
  private readonly cells = new Map<CellId, Output[]>();
  private readonly displays = new Map<string, Output & { output_type: "display_data" }>();
  private readonly waitingToClear = new Set<CellId>();

  /** The list that a cell's outputs go to, even after it has ended. */
  outputsOf(cell: CellId): Output[] {
    const outputs = this.cells.get(cell) ?? [];
    this.cells.set(cell, outputs);
    return outputs;
  }

  /** Returns the output that the event adds, if any. */
  record(event: Exclude<CellEvent, { type: "progress" }>, cell: CellId): Output | undefined {
    if (event.type === "stream") return this.add({ output_type: "stream", name: event.name, text: event.text }, cell);
    if (event.type === "display") {
      const output = { output_type: "display_data", data: event.data, metadata: {} } as const;
      this.displays.set(event.id, output);
      return this.add(output, cell);
    }
    if (event.type !== "clear") Object.assign(this.displays.get(event.id) ?? {}, { data: event.data });
    else if (event.wait) this.waitingToClear.add(cell);
    else this.outputsOf(cell).length = 0;
    return undefined;
  }

  add(output: Output, cell: CellId): Output {
    const outputs = this.outputsOf(cell);
    if (this.waitingToClear.delete(cell)) outputs.length = 0;
    const last = outputs.at(-1);
    if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name) {
      last.text += output.text;
    } else outputs.push(output);
    return output;
  }
}
