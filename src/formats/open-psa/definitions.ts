import { quote } from "../../core/checks.js";
import { attributeOf, checkAttributes, type Element, reject } from "./xml.js";

/** The `define-…` elements of a document, by name. Gates, basic events and house events share one set of names. */
export interface Definitions {
  events: Map<string, Element>;
  parameters: Map<string, Element>;
}

const CONTAINERS = ["define-fault-tree", "define-component", "model-data"];
const EVENTS = ["define-gate", "define-basic-event", "define-house-event"];

export function collectDefinitions(root: Element): Definitions {
  if (root.tag !== "opsa-mef") reject(root, "is not the root of an Open-PSA model, which is <opsa-mef>");
  const definitions: Definitions = { events: new Map(), parameters: new Map() };
  const collect = (element: Element): void => {
    const isParameter = element.tag === "define-parameter";
    if (!isParameter && !EVENTS.includes(element.tag) && !CONTAINERS.includes(element.tag)) {
      reject(element, "is not supported: only static fault trees are read");
    }
    checkAttributes(element, isParameter ? ["name", "role", "unit"] : ["name", "role"]);
    const { role = "public" } = element.attributes;
    if (role !== "public") reject(element, `has the role ${quote(role)}; only public names are supported`);
    if (CONTAINERS.includes(element.tag)) element.children.forEach(collect);
    else define(isParameter ? definitions.parameters : definitions.events, element);
  };
  root.children.forEach(collect);
  return definitions;
}

function define(definitions: Map<string, Element>, element: Element): void {
  const name = attributeOf(element, "name");
  const earlier = definitions.get(name);
  if (earlier) reject(element, `defines ${quote(name)} again, after line ${earlier.line}`);
  definitions.set(name, element);
}

/** The definition that a reference such as `<gate name="g1"/>` stands for. */
export function lookUp(definitions: Map<string, Element>, reference: Element): Element {
  checkAttributes(reference, reference.tag === "event" ? ["name", "type"] : ["name"]);
  if (reference.children.length > 0) reject(reference, "is a reference, and can hold nothing");
  const name = attributeOf(reference, "name");
  const definition = definitions.get(name) ?? reject(reference, `names ${quote(name)}, which is not defined`);
  const type = reference.tag === "event" ? reference.attributes.type : reference.tag;
  if (type !== undefined && definition.tag !== `define-${type}`) {
    reject(reference, `names ${quote(name)}, which is a <${definition.tag}> on line ${definition.line}`);
  }
  return definition;
}

/** The definitions that an element refers to, at any depth, through elements with the given tags. */
export function referredTo(definitions: Map<string, Element>, element: Element, tags: readonly string[]): Element[] {
  const found: Element[] = [];
  const search = (child: Element): void => {
    if (tags.includes(child.tag)) found.push(lookUp(definitions, child));
    else child.children.forEach(search);
  };
  element.children.forEach(search);
  return found;
}

/** All that the roots need, each after its own needs. It keeps its own stack, because chains may be very long. */
export function inOrderOfNeed(roots: Iterable<Element>, needsOf: (definition: Element) => Element[]): Set<Element> {
  const entered = new Set<Element>();
  const finished = new Set<Element>();
  const stack = [...roots].reverse();
  while (stack.length > 0) {
    const definition = stack[stack.length - 1];
    if (entered.has(definition)) {
      finished.add(definition);
      stack.pop();
      continue;
    }
    entered.add(definition);
    for (const need of needsOf(definition).toReversed()) {
      if (!entered.has(need)) stack.push(need);
      else if (!finished.has(need)) reject(need, `${quote(need.attributes.name)} depends on itself`);
    }
  }
  return finished;
}
