import { quote } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { isKeyword, type Kind, kindOf } from "./kinds.js";
import { reject, type Word } from "./statements.js";

/** What one statement defines. */
export type Element = Kind & { name: string; line: number; inputs: Element[] };

export const canFail = ({ kind }: Element): boolean => kind === "event" || kind === "gate";

/** The elements by name, in the file's order and linked to their inputs, and the word after `toplevel`. */
export function readElements(statements: readonly Word[][]): { elements: Map<string, Element>; toplevel: Word } {
  const elements = new Map<string, Element>();
  const inputsOf = new Map<Element, Word[]>();
  let toplevel: Word | undefined;
  for (const [name, ...rest] of statements) {
    const keyword = name.isQuoted ? undefined : name.text.toLowerCase();
    if (name.value !== undefined)
      reject(name, `a statement begins with a name, not with the attribute ${quote(name.text)}`);
    if (keyword === "param" && rest.length === 1 && rest[0].value === undefined) {
      reject(name, `parameters are not supported; write a number in place of ${quote(rest[0].text)}`);
    }
    if (keyword === "toplevel") {
      if (toplevel) reject(name, `toplevel is already given on line ${toplevel.line}`);
      if (rest.length !== 1 || rest[0].value !== undefined) reject(name, "toplevel takes one name, and then a ;");
      toplevel = rest[0];
      continue;
    }
    const earlier = elements.get(name.text);
    if (earlier) reject(name, `${quote(name.text)} is already defined on line ${earlier.line}`);
    const element = { ...kindOf(name, rest), name: name.text, line: name.line, inputs: [] };
    elements.set(name.text, element);
    if (element.kind !== "event") inputsOf.set(element, rest.slice(1));
  }
  if (!toplevel) throw new InputError('the file has no statement toplevel "NAME";');
  for (const [element, inputs] of inputsOf)
    element.inputs = checkInputs(
      element,
      inputs.map((word) => lookUp(elements, word)),
    );
  checkSpareGates([...elements.values()].filter(isSpareGate));
  return { elements, toplevel };
}

export function lookUp(elements: ReadonlyMap<string, Element>, word: Word): Element {
  const element = elements.get(word.text);
  if (element) return element;
  return reject(
    word,
    `${quote(word.text)} is not defined${isKeyword(word) ? "; is a ; missing before this line?" : ""}`,
  );
}

/** Files list dependencies and the like under a gate only to connect them, so a gate drops them. */
function checkInputs(element: Element, listed: Element[]): Element[] {
  const name = quote(element.name);
  const inputs = element.kind === "gate" ? listed.filter(canFail) : listed;
  const least = "k" in element ? element.k : element.kind === "dependency" || element.kind === "restriction" ? 2 : 1;
  if (inputs.length < least)
    reject(element, `${name} needs at least ${least} input${least > 1 ? "s" : ""} that can fail`);
  const unfit = inputs.find((input) => !canFail(input));
  if (unfit) reject(element, `${name} takes events and gates, and ${quote(unfit.name)} is neither`);
  const gate = element.kind === "dependency" && inputs.slice(1).find(({ kind }) => kind === "gate");
  if (gate) reject(element, `${name} can fail only basic events, and ${quote(gate.name)} is a gate`);
  return inputs;
}

function checkSpareGates(gates: readonly Element[]): void {
  const owners = new Map<Element, Element>();
  for (const gate of gates) {
    const { name, inputs } = gate;
    const owner = owners.get(inputs[0]);
    if (owner)
      reject(gate, `${quote(name)} and ${quote(owner.name)} share their first input, ${quote(inputs[0].name)}`);
    if (new Set(inputs).size < inputs.length) reject(gate, `the spare gate ${quote(name)} has an input twice`);
    owners.set(inputs[0], gate);
  }
}

/** The elements under some roots, and the roots. The walk does not enter the gates that `isClosed` picks. */
export function reachedFrom(roots: readonly Element[], isClosed = (_: Element) => false): Set<Element> {
  const reached = new Set(roots);
  for (const element of reached) if (!isClosed(element)) for (const input of element.inputs) reached.add(input);
  return reached;
}

export const isSpareGate = (element: Element): boolean => element.kind === "gate" && element.gate === "spare";
