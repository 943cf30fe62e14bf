// The parts of a notebook's file, read by the rules of nbformat's schema, so that writing them back gives a valid file.
import { checkChoice, checkWhole, quote, refuse } from "../../src/core/checks.js";
import type { MimeBundle } from "../../src/display/displayable.js";
import type { Row } from "../../src/display/report.js";
import { isRow } from "../../src/display/values.js";
import { holdsJson } from "../cells/media.js";
import type { Cell, Output } from "./format.js";

const isText = (value: unknown): value is string => typeof value === "string";
const isTextList = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);

export const checkObject = (place: string, value: unknown): Row =>
  isRow(value) ? value : refuse(place, "an object", value);

export function joinedText(place: string, value: unknown): string {
  if (isText(value)) return value;
  return isTextList(value) ? value.join("") : refuse(place, "text or a list of lines", value);
}

function checkEntries<Value>(
  place: string,
  object: unknown,
  check: (place: string, value: unknown, key: string) => Value,
) {
  const entries = Object.entries(checkObject(place, object));
  return Object.fromEntries(entries.map(([key, value]) => [key, check(`${place}[${quote(key)}]`, value, key)]));
}

const checkBundle = (place: string, bundle: unknown): MimeBundle =>
  checkEntries(place, bundle, (inner, content, type) => (holdsJson(type) ? content : joinedText(inner, content)));

export const checkAttachments = (place: string, attachments: unknown): Cell["attachments"] =>
  checkEntries(place, attachments, checkBundle);

export const checkCount = (place: string, count: unknown = null): number | null =>
  count === null ? null : checkWhole(place, count, 0);

export function checkOutput(place: string, input: unknown): Output {
  const output = checkObject(place, input);
  const text = (key: string) => joinedText(`${place}.${key}`, output[key]);
  const types = ["stream", "display_data", "execute_result", "error"] as const;
  const output_type = checkChoice(`${place}.output_type`, output.output_type, types);
  if (output_type === "stream") return { output_type, name: text("name"), text: text("text") };
  if (output_type === "error") {
    const { traceback } = output;
    if (!isTextList(traceback)) refuse(`${place}.traceback`, "a list of lines", traceback);
    return { output_type, ename: text("ename"), evalue: text("evalue"), traceback };
  }
  const data = checkBundle(`${place}.data`, output.data);
  const metadata = checkObject(`${place}.metadata`, output.metadata ?? {});
  if (output_type === "display_data") return { output_type, data, metadata };
  return {
    output_type,
    data,
    metadata,
    execution_count: checkCount(`${place}.execution_count`, output.execution_count),
  };
}

type Rules = Record<string, (value: unknown) => boolean>;

const ANY_CELL: Rules = { name: (name) => isText(name) && /^.+$/.test(name), jupyter: isRow };

/** What the schema demands of the keys that it knows. */
const METADATA_RULES: Record<Cell["cell_type"] | "notebook", Rules> = {
  notebook: {
    title: isText,
    authors: Array.isArray,
    orig_nbformat: (version) => Number.isInteger(version) && Number(version) >= 1,
  },
  markdown: ANY_CELL,
  raw: { ...ANY_CELL, format: isText },
  code: {
    ...ANY_CELL,
    collapsed: (state) => typeof state === "boolean",
    scrolled: (state) => typeof state === "boolean" || state === "auto",
    execution: (times) => isRow(times) && Object.values(times).every(isText),
  },
};

/** Editors leave values such as `"collapsed": null`. They have no bearing on a run, so they are dropped and not refused. */
export function checkMetadata(place: string, input: unknown, owner: keyof typeof METADATA_RULES): Cell["metadata"] {
  const metadata = { ...checkObject(place, input) };
  for (const [key, isValid] of Object.entries(METADATA_RULES[owner])) if (!isValid(metadata[key])) delete metadata[key];
  const { tags } = metadata;
  if (owner === "notebook" || tags === undefined) return metadata;
  if (!isTextList(tags)) refuse(`${place}.tags`, "a list of names", tags);
  return { ...metadata, tags: [...new Set(tags.flatMap((tag) => tag.split(/\s*,\s*/)).filter(Boolean))] };
}
