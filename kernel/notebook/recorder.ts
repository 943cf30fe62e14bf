import type { CellEvent } from "../cells/events.js";
import type { Output } from "./format.js";

/** Turns events into a notebook's outputs, as a front end does. */
export class Recorder {
  private outputs: Output[] = [];
  private readonly displays = new Map<string, Output & { output_type: "display_data" }>();
  private isClearPending = false;

  /** Returns the list that the coming outputs go to. */
  beginCell(): Output[] {
    this.isClearPending = false;
    this.outputs = [];
    return this.outputs;
  }

  record(event: Exclude<CellEvent, { type: "progress" }>): void {
    if (event.type === "stream") this.add({ output_type: "stream", name: event.name, text: event.text });
    else if (event.type === "clear") {
      this.isClearPending = event.wait;
      if (!event.wait) this.outputs.length = 0;
    } else if (event.type === "update") Object.assign(this.displays.get(event.id) ?? {}, { data: event.data });
    else {
      const output = { output_type: "display_data", data: event.data, metadata: {} } as const;
      this.displays.set(event.id, output);
      this.add(output);
    }
  }

  add(output: Output): void {
    if (this.isClearPending) this.outputs.length = 0;
    this.isClearPending = false;
    const last = this.outputs.at(-1);
    if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name) {
      last.text += output.text;
    } else this.outputs.push(output);
  }
}
