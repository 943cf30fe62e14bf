import type { Content } from "./wire.js";

// Jupyter's server drops what comes in a larger burst than about three times these.
const MOST_OUTPUTS = 1000;
const MOST_PRINTED = 1_000_000;

const idOf = ({ transient }: Content) => (transient as Content | undefined)?.display_id;

/** A cell's outputs as a front end now shows them, so that they can be sent again. */
export class Transcript {
  /** Nothing, once there is too much to send at once. */
  outputs: { type: string; content: Content }[] | undefined = [];
  private printed = 0;

  add(type: string, content: Content): void {
    const last = this.outputs?.at(-1);
    if (type === "stream") this.printed += String(content.text).length;
    if (type === "clear_output") [this.outputs, this.printed] = [[], 0];
    else if (this.printed > MOST_PRINTED || this.outputs?.length === MOST_OUTPUTS) this.outputs = undefined;
    else if (type === "stream" && last?.type === "stream" && last.content.name === content.name) {
      last.content = { ...content, text: `${last.content.text}${content.text}` };
    } else this.outputs?.push({ type, content });
  }

  update(content: Content): void {
    const shown = this.outputs?.find((output) => idOf(output.content) === idOf(content));
    if (shown) shown.content = content;
  }
}
