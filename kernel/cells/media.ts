import type { MimeBundle } from "../../src/display/displayable.js";

/** In a notebook, these media types hold any JSON value, and all others hold text. */
export const holdsJson = (mediaType: string): boolean => /^application\/(.*\+)?json$/.test(mediaType);

/** The characters that a bundle takes in a message or a file. */
export function sizeOf(bundle: MimeBundle): number {
  const texts = Object.values(bundle).map((content) =>
    typeof content === "string" ? content : JSON.stringify(content),
  );
  return texts.reduce((sum, text) => sum + text.length, 0);
}
