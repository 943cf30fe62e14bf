import { LimitError } from "../../src/core/errors.js";
import { MEGABYTE } from "../../src/formats/files.js";
import { sizeOf } from "../cells/media.js";
import type { Cell, Output } from "./format.js";

export const MAX_NOTEBOOK_BYTES = 200 * MEGABYTE;
/** Each cell is checked against the declarations of all before it, so the time grows with the square of this. */
export const MAX_CELLS = 2000;
/** Markdown and code take many times their size in memory once they are parsed. */
const MAX_SOURCE_CHARACTERS = 20_000_000;

export function checkSourceSize(cells: readonly Cell[]): void {
  if (cells.reduce((sum, { source }) => sum + source.length, 0) <= MAX_SOURCE_CHARACTERS) return;
  throw new LimitError(`the cells hold more than ${MAX_SOURCE_CHARACTERS} characters of code and text`);
}

/** A file is made as one string, and at a few times this size that fails. */
export function checkOutputSize(cells: readonly Cell[]): void {
  const size = (output: Output) => ("data" in output ? sizeOf(output.data) : "text" in output ? output.text.length : 0);
  const outputs = cells.flatMap(({ outputs = [] }) => outputs);
  if (outputs.reduce((sum, output) => sum + size(output), 0) <= MAX_NOTEBOOK_BYTES) return;
  throw new LimitError(
    `the outputs are larger than the limit of ${MAX_NOTEBOOK_BYTES / MEGABYTE} MB, so no file was written`,
  );
}
