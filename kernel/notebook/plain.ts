import { stripVTControlCharacters } from "node:util";
import type { Output } from "./format.js";

/** Text as a terminal would leave it: without colour codes, and with a carriage return starting its line again. */
function settled(text: string): string {
  const lines = stripVTControlCharacters(text).split(/\r*\n/);
  return lines.map((line) => line.split("\r").findLast(Boolean) ?? "").join("\n");
}

/** An output as text, without a last line break. */
export function plainTextOf(output: Output): string {
  if (output.output_type === "error") return settled(output.traceback.join("\n"));
  return settled(output.output_type === "stream" ? output.text : String(output.data["text/plain"] ?? "")).trimEnd();
}
