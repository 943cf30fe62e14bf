import { checkChoice, quote, refuse } from "../../src/core/checks.js";
import { InputError, LimitError } from "../../src/core/errors.js";
import type { Row } from "../../src/display/report.js";
import { isRow } from "../../src/display/values.js";
import { inFile, readBytes } from "../../src/formats/files.js";
import { parseJson } from "../../src/formats/json.js";
import { decode } from "../../src/formats/text.js";
import type { Cell, Notebook } from "./format.js";
import { checkSourceSize, MAX_CELLS, MAX_NOTEBOOK_BYTES } from "./limits.js";

const checkObject = (place: string, value: unknown): Row => (isRow(value) ? value : refuse(place, "an object", value));

const isTextList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");

function joinedText(place: string, value: unknown): string {
  if (typeof value === "string") return value;
  return isTextList(value) ? value.join("") : refuse(place, "text or a list of lines", value);
}

const mapValues = <Value>(object: Row, change: (value: unknown, key: string) => Value) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

function checkAttachments(place: string, attachments: unknown): Cell["attachments"] {
  return mapValues(checkObject(place, attachments), (bundle, name) => {
    const owner = `${place}[${quote(name)}]`;
    return mapValues(checkObject(owner, bundle), (content) => joinedText(owner, content));
  });
}

/** Old outputs are not read, since every run replaces them. */
function checkCell(input: unknown, index: number): Cell {
  const place = `cells[${index}]`;
  const { cell_type, id, metadata = {}, source, attachments } = checkObject(place, input);
  const { tags = [] } = checkObject(`${place}.metadata`, metadata);
  if (!isTextList(tags)) refuse(`${place}.metadata.tags`, "a list of names", tags);
  return {
    cell_type: checkChoice(`${place}.cell_type`, cell_type, ["code", "markdown", "raw"]),
    id: typeof id === "string" ? id : undefined,
    metadata: metadata as Row,
    source: joinedText(`${place}.source`, source),
    attachments: attachments === undefined ? undefined : checkAttachments(`${place}.attachments`, attachments),
  };
}

function checkLanguage({ kernelspec, language_info }: Row): void {
  const language = (isRow(kernelspec) && kernelspec.language) || (isRow(language_info) && language_info.name);
  if (typeof language === "string" && !/^(typescript|javascript|)$/i.test(language)) {
    throw new InputError(`the notebook's language is ${quote(language)}, and Meantime runs TypeScript`);
  }
}

export async function parseNotebook(text: string): Promise<Notebook> {
  const { nbformat, metadata = {}, cells } = checkObject("a notebook", await parseJson(text));
  if (nbformat === undefined) throw new InputError("the file is JSON, but not a notebook: it has no nbformat");
  if (nbformat !== 4) refuse("nbformat", "4 (saving the notebook in JupyterLab converts it)", nbformat);
  if (!Array.isArray(cells)) refuse("cells", "a list", cells);
  if (cells.length > MAX_CELLS) throw new LimitError(`the notebook has more than ${MAX_CELLS} cells`);
  checkLanguage(checkObject("metadata", metadata));
  const checked = cells.map(checkCell);
  checkSourceSize(checked);
  return { metadata: metadata as Row, cells: checked };
}

export function readNotebook(path: string): Promise<Notebook> {
  return inFile(path, async () => {
    // The format demands UTF-8. A guess at a code page could garble a notebook that is then written over itself.
    const { text } = await decode(await readBytes(path, MAX_NOTEBOOK_BYTES), "UTF-8");
    return parseNotebook(text);
  });
}
