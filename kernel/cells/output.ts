import type { MimeBundle } from "../../src/display/displayable.js";
import type { CellEvent, StreamName } from "./events.js";
import { sizeOf } from "./media.js";

// For one cell. What is printed and displayed is counted in characters.
export const MOST_PRINTED = 20_000_000;
const MOST_DISPLAYED = 100_000_000;
const MOST_DISPLAYS = 10_000;

const cutAt = (limit: string): CellEvent => ({
  type: "stream",
  name: "stderr",
  text: `\nOutput past ${limit} in one cell is not shown.\n`,
});

/** Keeps one cell's outputs in the order in which it made them, though plots render later, and caps a runaway cell's output. */
export class OutputQueue {
  private waiting: { event?: CellEvent; ready?: Promise<void> }[] = [];
  private printed = 0;
  private displays = 0;
  private displayed = 0;
  private isFull = false;

  constructor(
    readonly emit: (event: CellEvent) => void,
    private readonly describe: (error: unknown) => string,
  ) {}

  write(name: StreamName, text: string): void {
    const room = MOST_PRINTED - this.printed;
    this.printed += text.length;
    if (room > 0 && text) this.send({ type: "stream", name, text: text.slice(0, room) });
    if (room >= 0 && text.length > room) this.send(cutAt(`${MOST_PRINTED} printed characters`));
  }

  send(event: CellEvent): void {
    if (this.waiting.length === 0) this.deliver(event);
    else this.waiting.push({ event });
  }

  show(bundle: MimeBundle | Promise<MimeBundle>, eventOf: (data: MimeBundle) => CellEvent): void {
    if (!(bundle instanceof Promise)) {
      this.send(eventOf(bundle));
      return;
    }
    const complaint = (error: unknown): CellEvent => ({ type: "stream", name: "stderr", text: this.describe(error) });
    const place: OutputQueue["waiting"][number] = {};
    place.ready = bundle.then(eventOf, complaint).then((event) => {
      place.event = event;
      const blocked = this.waiting.findIndex((entry) => !entry.event);
      this.release(blocked < 0 ? this.waiting.length : blocked);
    });
    this.waiting.push(place);
  }

  async drained(): Promise<void> {
    while (this.waiting.length > 0) await this.waiting[0].ready;
  }

  /** Sends what is ready, and gives up on the rest. */
  flush(): void {
    this.release(this.waiting.length);
  }

  private resetCounts(): void {
    this.printed = 0;
    this.displays = 0;
    this.displayed = 0;
    this.isFull = false;
  }

  private release(count: number): void {
    for (const { event } of this.waiting.splice(0, count)) if (event) this.deliver(event);
  }

  private deliver(event: CellEvent): void {
    if (event.type === "clear") this.resetCounts();
    if (event.type !== "display" || this.admits(event.data)) this.emit(event);
  }

  /** Counts a display, and says so at the first that is one too many. */
  private admits(data: MimeBundle): boolean {
    if (this.isFull) return false;
    this.displayed += sizeOf(data);
    this.isFull = ++this.displays > MOST_DISPLAYS || this.displayed > MOST_DISPLAYED;
    if (this.isFull) this.emit(cutAt(`${MOST_DISPLAYS} displays or ${MOST_DISPLAYED} displayed characters`));
    return !this.isFull;
  }
}
