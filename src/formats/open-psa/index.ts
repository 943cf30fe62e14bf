import { quote, refuse } from "../../core/checks.js";
import { InputError, reworded } from "../../core/errors.js";
import { and, not, or } from "../../model/gates.js";
import { checkedModel } from "../../model/system.js";
import type { Gate, Model } from "../../model/types.js";
import type { Definition } from "./definitions.js";
import { collectDocument, type Document } from "./document.js";
import { extract } from "./extract.js";
import { all } from "./formulas.js";
import { parseWithIncludes, type SourceFile } from "./includes.js";
import { Logic } from "./logic.js";
import { XmlReader } from "./xml.js";

const MOST_TOPS_NAMED = 5;

/**
 * The fault tree in files of the Open-PSA Model Exchange Format. All their gates and events are checked, and the model
 * holds what stands under the top gate. Errors name the file.
 */
export async function readOpenPsa(files: readonly SourceFile[], options: { top?: string } = {}): Promise<Model> {
  const { roots, warnings } = await parseWithIncludes(files);
  const logic = new Logic(collectDocument(roots));
  try {
    return checkedModel(faultTreeOf(logic, options.top, warnings));
  } catch (error) {
    const names = roots.map(({ file }) => file).join(", ");
    throw reworded(error, (message) => (/^[^"]*: line \d+: </.test(message) ? message : `${names}: ${message}`));
  }
}

/** The same for one document without includes. The model is still to be checked. */
export function parseOpenPsa(text: string, options: { top?: string } = {}): Model {
  return faultTreeOf(new Logic(collectDocument([new XmlReader().parse(text, "").root])), options.top, []);
}

function faultTreeOf(logic: Logic, topName: string | undefined, warnings: string[]): Model {
  const constraints = logic.constraints();
  const top = topName === undefined ? findTop(logic.document) : namedTop(logic.document, topName);
  const { id: name } = top;
  const own = logic.gates.get(name) ?? logic.formulaOf(top);
  const formula = constraints.length > 0 ? all([own, ...constraints]) : own;
  if (typeof formula !== "boolean") {
    return {
      format: 1,
      name,
      ...extract(logic, { inputs: [formula], readings: [top], warnings }),
      failsWhen: formula as Gate,
    };
  }
  // A model has no constants, so a top event that house events decide is written as a tautology or a contradiction.
  return {
    format: 1,
    name,
    ...extract(logic, { inputs: [], readings: [top], warnings }),
    components: [{ name, probability: Number(formula) }],
    failsWhen: (formula ? or : and)([name, not(name)]),
  };
}

function namedTop({ events }: Document, name: string): Definition {
  const top = typeof name === "string" ? events.find(name, "", "gate") : undefined;
  if (top) return top;
  const namesake = [...events.all()].find(({ kind, id }) => kind === "gate" && id.endsWith(`.${name}`));
  return refuse(
    "top",
    namesake ? `the dotted path of a private gate, such as ${quote(namesake.id)}` : "the name of a gate",
    name,
  );
}

function findTop({ events, others }: Document): Definition {
  const tops = new Set([...events.all()].filter(({ kind }) => kind === "gate"));
  for (const { needs } of events.all()) for (const need of needs) tops.delete(need);
  const [first] = tops;
  if (tops.size === 1) return first;
  const hint = others.some(({ tag }) => tag === "define-event-tree") ? ", or solve the event trees with sequences" : "";
  if (!first) throw new InputError(`the document has no <define-gate>${hint.replace(", or", ";")}`);
  const names = [...tops].slice(0, MOST_TOPS_NAMED).map(({ id, element }) => `${quote(id)} (line ${element.line})`);
  throw new InputError(
    `${tops.size} gates feed no other, such as ${names.join(", ")}; choose one with the option top${hint}`,
  );
}
