import { randomUUID } from "node:crypto";
import type { Progress } from "../../src/core/job.js";
import { progressBundle } from "../../src/display/progress.js";
import type { CellEvent, CellId } from "../cells/events.js";
import type { Channels } from "./channels.js";
import { Transcript } from "./transcript.js";
import type { Content, Message } from "./wire.js";

const MILLISECONDS_BETWEEN_STREAM_MESSAGES = 50;

const displayOf = (id: string, data: object): Content => ({ data, metadata: {}, transient: { display_id: id } });

/** Publishes what cells put out, each thing under the request of the cell that made it. */
export class Broadcast {
  /** By cell. A silent request has none while it runs. */
  private readonly parents: (Message | undefined)[] = [undefined];
  /** Text is gathered, because Jupyter drops messages that come faster than 1,000 a second. */
  private readonly gathered = new Map<string, { parent: Message; name: string; text: string }>();
  private timer: NodeJS.Timeout | undefined;
  private running: { parent: Message; transcript: Transcript } | undefined;
  /** The running cell's last progress bar. The next job reuses its output, unless another has followed it. */
  private bar: { id: string; isShown: boolean; isLast: boolean } | undefined;

  constructor(private readonly channels: Channels) {}

  /** Without a request, the cell is silent. */
  beginCell(request?: Message): CellId {
    this.flush();
    const parent = request && { ...request, content: {} };
    this.running = parent && { parent, transcript: new Transcript() };
    return this.parents.push(parent) - 1;
  }

  /** An output cannot be removed, only emptied. So a cell that had a bar is cleared, and its other outputs sent again. */
  endCell(): void {
    this.showProgress(undefined);
    const { running, bar } = this;
    [this.running, this.bar] = [undefined, undefined];
    // Output that no cell can be found for counts as the latest cell's, and must not be lost with a silent one.
    this.parents[this.parents.length - 1] ??= this.parents.at(-2);
    const outputs = bar && running?.transcript.outputs;
    if (!outputs) return;
    this.channels.publish("clear_output", { wait: outputs.length > 0 }, running.parent);
    for (const { type, content } of outputs) this.channels.publish(type, content, running.parent);
  }

  event(event: CellEvent, cell: CellId): void {
    const parent = this.parents[cell];
    if (!parent) return;
    if (event.type === "progress") {
      if (parent === this.running?.parent) this.showProgress(event.progress);
    } else if (event.type === "stream") {
      const key = `${cell} ${event.name}`;
      this.gathered.set(key, { parent, name: event.name, text: (this.gathered.get(key)?.text ?? "") + event.text });
      this.timer ??= setTimeout(() => this.flush(), MILLISECONDS_BETWEEN_STREAM_MESSAGES);
    } else if (event.type === "clear") this.output("clear_output", { wait: event.wait }, parent);
    else
      this.output(
        event.type === "update" ? "update_display_data" : "display_data",
        displayOf(event.id, event.data),
        parent,
      );
  }

  output(type: string, content: Content, parent: Message): void {
    this.flush();
    this.publish(type, content, parent);
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const { parent, name, text } of this.gathered.values()) this.publish("stream", { name, text }, parent);
    this.gathered.clear();
  }

  private publish(type: string, content: Content, parent: Message): void {
    this.channels.publish(type, content, parent);
    if (type === "update_display_data") this.running?.transcript.update(content);
    else if (parent === this.running?.parent) {
      this.running.transcript.add(type, content);
      if (this.bar) this.bar.isLast = false;
      if (this.bar && type === "clear_output") this.bar.isShown = false;
    }
  }

  private showProgress(progress: Progress | undefined): void {
    this.flush();
    const { bar, running } = this;
    const show = (type: string, id: string) =>
      this.channels.publish(type, displayOf(id, progress ? progressBundle(progress) : {}), running?.parent);
    if (bar && (bar.isShown || (progress && bar.isLast))) {
      show("update_display_data", bar.id);
      bar.isShown = progress !== undefined;
    } else if (progress) {
      this.bar = { id: randomUUID(), isShown: true, isLast: true };
      show("display_data", this.bar.id);
    }
  }
}
