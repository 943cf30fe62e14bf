import { inspect } from "node:util";
import { refuse } from "../../src/core/checks.js";
import { DISPLAY, type MimeBundle, tableBundle } from "../../src/display/displayable.js";
import type { Row } from "../../src/display/report.js";
import { isFrame, isSeries, rowsOf, valuesOf } from "../../src/formats/frames.js";
import { holdsJson } from "./media.js";

const plainText = (value: unknown) => inspect(value, { depth: 4, breakLength: 100 });

const isPlainObject = (value: unknown): value is Row =>
  typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));

/** The rows of an array of plain objects, or of a danfo frame or series with its index. */
function rowsIn(value: unknown): Row[] | undefined {
  if (Array.isArray(value))
    return value.length > 0 && value.findIndex((row) => !isPlainObject(row)) < 0 ? value : undefined;
  if (!isFrame(value) && !isSeries(value)) return undefined;
  const { index, columns } = value as unknown as { index: unknown[]; columns: string[] };
  const name = columns[0] === "0" ? "value" : columns[0];
  const rows = isFrame(value) ? rowsOf(value) : valuesOf(value).map((item) => ({ [name]: item }));
  return rows.map((row, position) => ({ "": index[position], ...row }));
}

/** A bundle as JSON, which is what a message or a notebook can hold, and always with plain text. */
function checkedBundle(bundle: unknown, value: unknown): MimeBundle {
  if (typeof bundle !== "object" || bundle === null || Array.isArray(bundle)) {
    refuse("the result of a Jupyter.display method", "an object of media types", bundle);
  }
  const entries = Object.entries(bundle).map(([mediaType, content]) => {
    if (content instanceof Uint8Array) return [mediaType, Buffer.from(content).toString("base64")];
    if (typeof content === "string") return [mediaType, content];
    if (!mediaType.endsWith("json")) refuse(`the ${mediaType} of a display`, "text or bytes", content);
    const json = JSON.stringify(content ?? null);
    return [mediaType, holdsJson(mediaType) ? JSON.parse(json) : json];
  });
  return { ...("text/plain" in bundle ? {} : { "text/plain": plainText(value) }), ...Object.fromEntries(entries) };
}

/** How a value is shown. Only values that need time give a promise, so that a busy loop's displays appear at once. */
export function bundleOf(value: unknown): MimeBundle | Promise<MimeBundle> {
  if (value instanceof Promise) return value.then(bundleOf);
  const method = (value as Record<symbol, unknown> | undefined)?.[DISPLAY];
  if (typeof method === "function") {
    const bundle: unknown = method.call(value);
    return bundle instanceof Promise
      ? bundle.then((ready) => checkedBundle(ready, value))
      : checkedBundle(bundle, value);
  }
  const rows = rowsIn(value);
  return rows ? tableBundle(rows) : { "text/plain": plainText(value) };
}
