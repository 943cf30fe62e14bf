import type { Progress } from "../../src/core/job.js";
import type { MimeBundle } from "../../src/display/displayable.js";

/** An error as Jupyter describes it. */
export interface Failure {
  ename: string;
  evalue: string;
  traceback: string[];
}

export type StreamName = "stdout" | "stderr";

/** Tells a cell's outputs from those of others. The front end chooses it. */
export type CellId = number;

/** What a running cell tells its front end. */
export type CellEvent =
  | { type: "stream"; name: StreamName; text: string }
  | { type: "display" | "update"; id: string; data: MimeBundle }
  | { type: "clear"; wait: boolean }
  | { type: "progress"; progress: Progress | undefined };
