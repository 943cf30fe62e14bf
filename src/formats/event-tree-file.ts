import { InputError } from "../core/errors.js";
import { withReport } from "../display/displayable.js";
import { describeEventTrees, type EventTrees } from "../model/event-trees.js";
import { readModelFiles } from "./model-file.js";

/**
 * Reads the event trees of an Open-PSA model, from one file or several, with the fault trees that they ask about.
 *
 * @example
 * const trees = await readEventTrees("models/leak.xml");
 */
export async function readEventTrees(path: string | readonly string[]): Promise<EventTrees> {
  const files = await readModelFiles(path);
  const other = files.find(({ text }) => !text.trimStart().startsWith("<"));
  if (other) throw new InputError(`${other.path}: event trees are read from Open-PSA files, and this is not one`);
  const { eventTreesOf } = await import("./open-psa/sequences.js");
  return withReport(await eventTreesOf(files), describeEventTrees);
}
