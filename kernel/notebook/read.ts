import { checkChoice, quote, refuse } from "../../src/core/checks.js";
import { InputError, LimitError } from "../../src/core/errors.js";
import type { Row } from "../../src/display/report.js";
import { isRow } from "../../src/display/values.js";
import { inFile, readBytes } from "../../src/formats/files.js";
import { parseJson } from "../../src/formats/json.js";
import { decode } from "../../src/formats/text.js";
import { type Cell, isSkipped, type Notebook } from "./format.js";
import { checkSourceSize, MAX_CELLS, MAX_NOTEBOOK_BYTES } from "./limits.js";
import { checkAttachments, checkCount, checkMetadata, checkObject, checkOutput, joinedText } from "./parts.js";

/** Only a cell that is skipped keeps its old outputs, since a run replaces the others'. */
function checkCell(input: unknown, index: number): Cell {
  const place = `cells[${index}]`;
  const {
    cell_type,
    id,
    metadata = {},
    source,
    attachments,
    outputs = [],
    execution_count,
  } = checkObject(place, input);
  const type = checkChoice(`${place}.cell_type`, cell_type, ["code", "markdown", "raw"]);
  const cell: Cell = {
    cell_type: type,
    id: typeof id === "string" ? id : undefined,
    metadata: checkMetadata(`${place}.metadata`, metadata, type),
    source: joinedText(`${place}.source`, source),
    attachments: attachments === undefined ? undefined : checkAttachments(`${place}.attachments`, attachments),
  };
  if (!isSkipped(cell)) return cell;
  if (!Array.isArray(outputs)) refuse(`${place}.outputs`, "a list", outputs);
  return {
    ...cell,
    execution_count: checkCount(`${place}.execution_count`, execution_count),
    outputs: outputs.map((output, position) => checkOutput(`${place}.outputs[${position}]`, output)),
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
  return { metadata: checkMetadata("metadata", metadata, "notebook"), cells: checked };
}

export function readNotebook(path: string): Promise<Notebook> {
  return inFile(path, async () => {
    // The format demands UTF-8. A guess at a code page could garble a notebook that is then written over itself.
    const { text } = await decode(await readBytes(path, MAX_NOTEBOOK_BYTES), "UTF-8");
    return parseNotebook(text);
  });
}
