import { quote } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import type { EventTrees } from "../../model/event-trees.js";
import { collectDocument } from "./document.js";
import { EventTreeIndex } from "./event-trees.js";
import { extract } from "./extract.js";
import { parseWithIncludes, type SourceFile } from "./includes.js";
import { Logic } from "./logic.js";
import { PathWalker } from "./paths.js";
import { remark } from "./xml.js";

/** The event trees in files of the Open-PSA Model Exchange Format, with the fault trees that they ask about. */
export async function eventTreesOf(files: readonly SourceFile[]): Promise<EventTrees> {
  const { roots, warnings } = await parseWithIncludes(files);
  const logic = new Logic(collectDocument(roots));
  const index = new EventTreeIndex(logic.document.others);
  if (index.starts.length === 0) {
    throw new InputError(
      `${roots.map(({ file }) => file).join(", ")}: no <define-initiating-event> names an event tree`,
    );
  }
  for (const event of index.withoutTree)
    warnings.push(remark(event, `${quote(event.attributes.name)} has no event tree, and is left out.`));
  const { paths, reading } = new PathWalker(index, logic);
  const inputs = paths.flatMap(({ when }) => when.filter((formula) => formula !== false));
  const expressions = paths.flatMap(({ factors = [] }) => factors);
  return { format: 1, ...extract(logic, { inputs, readings: [reading], expressions, warnings }), paths };
}
