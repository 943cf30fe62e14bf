import { randomUUID } from "node:crypto";
import type { MimeBundle } from "../../src/display/displayable.js";
import { bundleOf } from "./bundle.js";
import type { Display, DisplayHandle } from "./globals.js";
import type { OutputQueue } from "./output.js";

type Render = (value: unknown) => MimeBundle | Promise<MimeBundle>;

export class Shown implements DisplayHandle {
  readonly #id = randomUUID();
  readonly #output: () => OutputQueue;
  readonly #render: Render;

  constructor(output: () => OutputQueue, render: Render, value: unknown) {
    this.#output = output;
    this.#render = render;
    this.#show("display", value);
  }

  update(value: unknown): void {
    this.#show("update", value);
  }

  #show(type: "display" | "update", value: unknown): void {
    this.#output().show(this.#render(value), (data) => ({ type, id: this.#id, data }));
  }
}

export function createDisplay(output: () => OutputQueue): Display {
  const showing = (render: Render) => (value: unknown) => new Shown(output, render, value);
  const textAs = (mediaType: string) => showing((text) => ({ [mediaType]: String(text), "text/plain": String(text) }));
  return Object.assign(showing(bundleOf), {
    markdown: textAs("text/markdown"),
    html: textAs("text/html"),
    clear: ({ wait = false } = {}) => output().send({ type: "clear", wait }),
  });
}
