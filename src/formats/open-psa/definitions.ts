import { quote } from "../../core/checks.js";
import { inOrderOfNeed } from "../../model/parameters/order.js";
import { attributeOf, checkAttributes, type Element, placeOf, reject } from "./xml.js";

export type Kind = "gate" | "basic-event" | "house-event" | "parameter" | "CCF-group";

/** An element, and what was found in reading it. */
export interface Reading {
  readonly element: Element;
  /** The dotted path of its container, from which its references are looked up. */
  readonly scope: string;
  readonly needs: Definition[];
  /** Warnings, and a refusal, that matter only if the answer depends on this element. */
  doubts?: string[];
  obstacle?: string;
}

export interface Definition extends Reading {
  readonly kind: Kind;
  /** Its name if that is public, and otherwise its dotted path. */
  readonly id: string;
}

export const readingOf = (element: Element, scope = ""): Reading => ({ element, scope, needs: [] });

export function addDoubt(reading: Reading, doubt: string): void {
  reading.doubts ??= [];
  reading.doubts.push(doubt);
}

export const within = (scope: string, name: string): string => (scope === "" ? name : `${scope}.${name}`);

/** All that the roots need, each after its own needs. */
export function withNeeds(roots: Iterable<Definition>): Set<Definition> {
  return inOrderOfNeed(
    roots,
    ({ needs }) => needs,
    ({ element, id }) => reject(element, `${quote(id)} depends on itself`),
  );
}

/** One set of names. Gates, basic events and house events share one, and parameters have their own. */
export class Names {
  private readonly byId = new Map<string, Definition>();
  private readonly byPath = new Map<string, Definition>();

  /** In the order of the files. */
  all(): Iterable<Definition> {
    return this.byId.values();
  }

  has(id: string): boolean {
    return this.byId.has(id);
  }

  define(kind: Kind, element: Element, scope: string, isPrivate: boolean): Definition {
    const name = attributeOf(element, "name");
    const path = within(scope, name);
    const definition = { element, scope, needs: [], kind, id: isPrivate ? path : name };
    const earlier = (this.byId.get(definition.id) ?? this.byPath.get(path))?.element;
    if (earlier) rejectRepeat(element, name, earlier);
    this.byId.set(definition.id, definition);
    this.byPath.set(path, definition);
    return definition;
  }

  /** A name is tried in its own container, as a public name, as a full path, and then in the containers around. */
  find(name: string, scope: string, kind?: string): Definition | undefined {
    const fitting = (found?: Definition) => (kind === undefined || found?.kind === kind ? found : undefined);
    let found =
      fitting(this.byPath.get(within(scope, name))) ?? fitting(this.byId.get(name)) ?? fitting(this.byPath.get(name));
    for (let dot = scope.lastIndexOf("."); !found && dot > 0; dot = scope.lastIndexOf(".", dot - 1)) {
      found = fitting(this.byPath.get(within(scope.slice(0, dot), name)));
    }
    return found;
  }

  /** The definition that an element's `name` stands for. */
  named(element: Element, scope: string, kind?: string): Definition {
    const name = attributeOf(element, "name");
    const found = this.find(name, scope, kind);
    if (found) return found;
    const other = this.find(name, scope)?.element;
    const what = other ? `is a <${other.tag}> on ${placeFrom(element, other)}` : "is not defined";
    return reject(element, `names ${quote(name)}, which ${what}`);
  }

  /** The same for a reference such as `<gate name="g1"/>`. */
  lookUp(reference: Element, scope: string): Definition {
    const { tag, attributes, children } = reference;
    checkAttributes(reference, REFERENCE_ATTRIBUTES[tag] ?? NAME);
    if (children.length > 0) reject(reference, "is a reference, and can hold nothing");
    return this.named(reference, scope, tag === "event" ? attributes.type : tag);
  }
}

const NAME = ["name"];
const REFERENCE_ATTRIBUTES: Record<string, string[]> = { event: ["name", "type"], parameter: ["name", "unit"] };

const placeFrom = (here: Element, there: Element) =>
  placeOf({ ...there, file: there.file === here.file ? "" : there.file });

export function rejectRepeat(element: Element, name: string, earlier: Element): never {
  return reject(element, `defines ${quote(name)} again, after ${placeFrom(element, earlier)}`);
}

/** Elements by a name that each must have to itself. */
export function byName(elements: readonly Element[], attribute = "name"): Map<string, Element> {
  const found = new Map<string, Element>();
  for (const element of elements) {
    const name = attributeOf(element, attribute);
    const earlier = found.get(name);
    if (earlier) rejectRepeat(element, name, earlier);
    found.set(name, element);
  }
  return found;
}
