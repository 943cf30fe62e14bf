// Version 4 of Jupyter's notebook format. In memory, text is one string; in a file, a list of lines.
import type { MimeBundle } from "../../src/display/displayable.js";
import type { Failure } from "../cells/events.js";

type Metadata = Record<string, unknown>;

export type Output =
  | { output_type: "stream"; name: string; text: string }
  | { output_type: "display_data"; data: MimeBundle; metadata: Metadata }
  | { output_type: "execute_result"; data: MimeBundle; metadata: Metadata; execution_count: number | null }
  | ({ output_type: "error" } & Failure);

export interface Cell {
  cell_type: "code" | "markdown" | "raw";
  id?: string;
  metadata: Metadata & { tags?: string[] };
  source: string;
  attachments?: Record<string, MimeBundle>;
  execution_count?: number | null;
  outputs?: Output[];
}

export interface Notebook {
  metadata: Metadata;
  cells: Cell[];
}

export const hasTag = (cell: Cell, tag: string): boolean => cell.metadata.tags?.includes(tag) ?? false;

export const isSkipped = (cell: Cell): boolean => cell.cell_type === "code" && hasTag(cell, "skip-execution");
