import type { MimeBundle } from "../../src/display/displayable.js";
import type { CellEvent } from "./events.js";

const MOST_CHARACTERS = 20_000_000;
const MOST_DISPLAYS = 10_000;

/** Keeps outputs in the order in which a cell made them, though plots render later, and caps a runaway cell's output. */
export class OutputQueue {
  private waiting: { event?: CellEvent; ready?: Promise<void> }[] = [];
  private characters = 0;
  private displays = 0;

  constructor(
    private readonly emit: (event: CellEvent) => void,
    private readonly describe: (error: unknown) => string,
  ) {}

  beginCell(): void {
    this.characters = 0;
    this.displays = 0;
  }

  write(name: "stdout" | "stderr", text: string): void {
    const room = MOST_CHARACTERS - this.characters;
    this.characters += text.length;
    if (room > 0 && text) this.send({ type: "stream", name, text: text.slice(0, room) });
    if (room >= 0 && text.length > room) this.sayCut(`${MOST_CHARACTERS} characters`);
  }

  send(event: CellEvent): void {
    if (event.type === "clear") this.beginCell();
    if (event.type === "display" && ++this.displays > MOST_DISPLAYS) {
      if (this.displays === MOST_DISPLAYS + 1) this.sayCut(`${MOST_DISPLAYS} displays`);
    } else if (this.waiting.length === 0) this.emit(event);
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

  private release(count: number): void {
    for (const { event } of this.waiting.splice(0, count)) if (event) this.emit(event);
  }

  private sayCut(limit: string): void {
    this.send({ type: "stream", name: "stderr", text: `\nOutput past ${limit} in one cell is not shown.\n` });
  }
}
