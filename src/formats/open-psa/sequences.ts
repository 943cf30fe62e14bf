import { quote } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import type { EventTrees } from "../../model/event-trees.js";
import { collectDocument, type Document, findAll } from "./document.js";
import { EventTreeIndex } from "./event-trees.js";
import { extract } from "./extract.js";
import { REFERENCES } from "./formulas.js";
import { parseWithIncludes, type SourceFile } from "./includes.js";
import { Logic } from "./logic.js";
import { PathWalker } from "./paths.js";
import { attributeOf, type Element, remark } from "./xml.js";

/** The event trees in files of the Open-PSA Model Exchange Format, with the fault trees that they ask about. */
export async function eventTreesOf(files: readonly SourceFile[]): Promise<EventTrees> {
  const { roots, warnings } = await parseWithIncludes(files);
  const logic = new Logic(collectDocument(roots));
  const index = new EventTreeIndex(logic.document.others);
  for (const doubt of checkNames(logic.document)) warnings.push(doubt);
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

/** Checks the names in instructions, even where no path leads. A test of something undefined is only a doubt. */
function checkNames({ others, events, parameters }: Document): string[] {
  const everywhere = (tags: readonly string[]): Element[] => findAll({ children: others }, tags);
  for (const reference of everywhere(REFERENCES)) events.lookUp(reference, "");
  for (const reference of everywhere(["parameter"])) parameters.lookUp(reference, "");
  for (const setting of everywhere(["set-house-event"])) events.named(setting, "", "house-event");
  return ["initiating-event", "functional-event"].flatMap((kind) => {
    const defined = new Set(everywhere([`define-${kind}`]).map((element) => attributeOf(element, "name")));
    return everywhere([`test-${kind}`])
      .filter((test) => !defined.has(attributeOf(test, "name")))
      .map((test) => remark(test, `names ${quote(test.attributes.name)}, which is not defined, so it is never true.`));
  });
}
