import type { MimeBundle } from "../../src/display/displayable.js";
import { isRow } from "../../src/display/values.js";
import { KERNELSPEC, LANGUAGE_INFO } from "../identity.js";
import type { Cell, Notebook, Output } from "./format.js";

const VALID_ID = /^[\w-]{1,64}$/;

const linesOf = (text: string) => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

function sortedKeys<Value>(object: Record<string, Value>): Record<string, Value> {
  return Object.fromEntries(Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function storedBundle(data: MimeBundle): MimeBundle {
  const isLines = (mediaType: string) => mediaType.startsWith("text/") || mediaType === "image/svg+xml";
  return Object.fromEntries(
    Object.entries(data).map(([mediaType, content]) => [
      mediaType,
      isLines(mediaType) ? linesOf(String(content)) : content,
    ]),
  );
}

function storedOutput(output: Output): object {
  if (output.output_type === "stream") return { ...output, text: linesOf(output.text) };
  return "data" in output ? { ...output, data: storedBundle(output.data) } : output;
}

function storedCell({ cell_type, metadata, source, attachments, execution_count, outputs = [] }: Cell, id: string) {
  const common = { cell_type, id, metadata, source: linesOf(source) };
  if (cell_type !== "code") return { ...common, attachments };
  return { ...common, execution_count: execution_count ?? null, outputs: outputs.map(storedOutput) };
}

/** Cells keep their ids where those are valid and unique. Others get one from their position, so that runs repeat. */
function idsOf(cells: Cell[]): string[] {
  const reserved = new Set(cells.map(({ id }) => id));
  const used = new Set<string>();
  return cells.map(({ id = "" }, index) => {
    if (!VALID_ID.test(id) || used.has(id)) {
      id = `cell-${index + 1}`;
      for (let suffix = 2; reserved.has(id); suffix++) id = `cell-${index + 1}-${suffix}`;
    }
    used.add(id);
    return id;
  });
}

/** A notebook's file, laid out as Jupyter does it, so that saving it there changes little. */
export function toIpynb({ metadata, cells }: Notebook): string {
  const ids = idsOf(cells);
  const stored = {
    cells: cells.map((cell, index) => storedCell(cell, ids[index])),
    metadata: { ...metadata, kernelspec: KERNELSPEC, language_info: LANGUAGE_INFO },
    nbformat: 4,
    nbformat_minor: 5,
  };
  return `${JSON.stringify(stored, (_, value) => (isRow(value) ? sortedKeys(value) : value), 1)}\n`;
}
