import { randomUUID } from "node:crypto";
import type { Progress } from "../../src/core/job.js";
import { progressBundle } from "../../src/display/progress.js";
import type { CellEvent } from "../cells/events.js";
import type { Channels } from "./channels.js";
import type { Message } from "./wire.js";

const MILLISECONDS_BETWEEN_STREAM_MESSAGES = 50;

/** Publishes what cells put out, as belonging to the last cell that began. */
export class Broadcast {
  /** Set while a silent request runs. */
  isMuted = false;
  private parent: Message | undefined;
  /** Text is gathered, because Jupyter drops messages that come faster than 1,000 a second. */
  private readonly gathered = new Map<string, string>();
  private timer: NodeJS.Timeout | undefined;
  /** An output cannot be removed, only emptied. So the next job reuses the bar's, unless other output has followed it. */
  private bar: { id: string; isShown: boolean; isLast: boolean } | undefined;

  constructor(private readonly channels: Channels) {}

  beginCell(request: Message): void {
    this.flush();
    this.parent = request;
    if (this.bar) this.bar.isLast = false;
  }

  event(event: CellEvent): void {
    if (event.type === "progress") this.showProgress(event.progress);
    else if (this.isMuted) return;
    else if (event.type === "stream") {
      this.gathered.set(event.name, (this.gathered.get(event.name) ?? "") + event.text);
      this.timer ??= setTimeout(() => this.flush(), MILLISECONDS_BETWEEN_STREAM_MESSAGES);
    } else if (event.type === "clear") {
      this.output("clear_output", { wait: event.wait });
      this.bar = undefined;
    } else this.display(event.type === "update", event.id, event.data);
  }

  output(type: string, content: object): void {
    this.flush();
    this.publish(type, content);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const [name, text] of this.gathered) this.publish("stream", { name, text });
    this.gathered.clear();
  }

  private publish(type: string, content: object): void {
    if (this.bar && type !== "update_display_data") this.bar.isLast = false;
    this.channels.publish(type, content, this.parent);
  }

  private display(isUpdate: boolean, id: string, data: object): void {
    this.output(isUpdate ? "update_display_data" : "display_data", {
      data,
      metadata: {},
      transient: { display_id: id },
    });
  }

  private showProgress(progress: Progress | undefined): void {
    this.flush();
    const { bar } = this;
    if (bar && (bar.isShown || (progress && bar.isLast && !this.isMuted))) {
      this.display(true, bar.id, progress ? progressBundle(progress) : {});
      bar.isShown = progress !== undefined;
    } else if (progress && !this.isMuted) {
      const id = randomUUID();
      this.display(false, id, progressBundle(progress));
      this.bar = { id, isShown: true, isLast: true };
    }
  }
}
