import { afterAll, beforeAll, expect } from "vitest";
import type { CellEvent } from "../../../dist/kernel/cells/events.js";
import { Session } from "../../../dist/kernel/cells/session.js";
import { CompilerThread } from "../../../dist/kernel/compiler/thread.js";
import { scratchFolder } from "../scratch.js";

/** One kernel session for the tests of a file, in a folder that holds these files. */
export function sessionWith(files: Record<string, string> = {}) {
  const folder = scratchFolder(files);
  /** The events of the latest `run`, the cell that each came from, and the number of its last cell. */
  const latest = { events: [] as CellEvent[], origins: [] as number[], count: 0 };
  let compiler: CompilerThread;
  let session: Session;

  beforeAll(() => {
    compiler = new CompilerThread(folder);
    session = new Session(folder, compiler, (event, cell) => {
      latest.events.push(event);
      latest.origins.push(cell);
    });
  });
  afterAll(() => {
    session.close();
    return compiler.close();
  });

  const execute = (cell: string) => session.execute(cell, ++latest.count, latest.count);

  /** Runs cells, of which only the last may fail, and gives its result or its traceback. */
  async function run(...cells: string[]): Promise<string | undefined> {
    [latest.events, latest.origins] = [[], []];
    for (const cell of cells.slice(0, -1)) expect((await execute(cell)).failure).toBeUndefined();
    const { data, failure } = await execute(cells[cells.length - 1]);
    return failure?.traceback.join("\n") ?? (data?.["text/plain"] as string | undefined);
  }

  const textOn = (name: string) =>
    latest.events.map((event) => (event.type === "stream" && event.name === name ? event.text : "")).join("");

  return { folder, latest, execute, run, textOn };
}
