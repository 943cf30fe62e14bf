import { quote } from "../../core/checks.js";
import { InputError, LimitError } from "../../core/errors.js";
import { MAX_NESTING } from "../../model/limits.js";
import { Scanner } from "./scanner.js";

export interface Element {
  tag: string;
  attributes: Record<string, string>;
  children: Element[];
  line: number;
  /** Empty for text that came from no file. */
  file: string;
}

/** An `include`, with where it stands. */
export interface Include {
  element: Element;
  parent: Element;
  depth: number;
}

/** Elements that describe others and have no bearing on any number. */
const ANNOTATIONS = ["label", "attributes"];

/** An element takes far more memory than its text, so the size of a file is no bound. */
const MAX_ELEMENTS = 5_000_000;

export function placeOf({ file, line }: Pick<Element, "file" | "line">): string {
  return file === "" ? `line ${line}` : `${file}: line ${line}`;
}

/** A remark on an element: `line 12: <atleast> needs a min`. */
export function remark(element: Element, complaint: string): string {
  return `${placeOf(element)}: <${element.tag}> ${complaint}`;
}

export function reject(element: Element, complaint: string): never {
  throw new InputError(remark(element, complaint));
}

export function attributeOf(element: Element, name: string): string {
  return element.attributes[name]?.trim() || reject(element, `needs a ${name} attribute`);
}

export function checkAttributes(element: Element, known: readonly string[]): void {
  for (const name in element.attributes) {
    if (!known.includes(name)) reject(element, `has the attribute ${quote(name)}, which is not supported`);
  }
}

export function checkChildCount(element: Element, count: number): void {
  const { length } = element.children;
  if (length !== count) reject(element, `must hold ${count} element${count === 1 ? "" : "s"}, got ${length}`);
}

export function onlyChild(element: Element): Element {
  checkChildCount(element, 1);
  return element.children[0];
}

/** Parses the documents of one model, which share the limit on elements. No entity is ever declared or fetched. */
export class XmlReader {
  private elements = 0;

  /** The root element, without annotations. `depth` is that at which an included document will stand. */
  parse(text: string, file: string, depth = 0): { root: Element; includes: Include[] } {
    const document: Element = { tag: "", attributes: {}, children: [], line: 1, file };
    const open = [document];
    const includes: Include[] = [];
    let depthInAnnotation = 0;
    const here = () => placeOf({ file, line: scanner.line });

    const scanner: Scanner = new Scanner(text, {
      open: (tag, attributes) => {
        if (depthInAnnotation > 0 || ANNOTATIONS.includes(tag)) {
          depthInAnnotation++;
          return;
        }
        if (depth + open.length > MAX_NESTING) {
          throw new LimitError(
            `${here()}: elements are nested more than ${MAX_NESTING} deep; define some gates by name`,
          );
        }
        if (++this.elements > MAX_ELEMENTS)
          throw new LimitError(`${here()}: the XML has more than ${MAX_ELEMENTS} elements`);
        const parent = open[open.length - 1];
        const element = { tag, attributes, children: [], line: scanner.line, file };
        if (tag === "include" || tag.endsWith(":include"))
          includes.push({ element, parent, depth: depth + open.length });
        parent.children.push(element);
        open.push(element);
      },
      close() {
        if (depthInAnnotation > 0) depthInAnnotation--;
        else open.pop();
      },
      text(content) {
        if (depthInAnnotation > 0) return;
        const holder = open.length > 1 ? `<${open[open.length - 1].tag}>` : "the document";
        throw new InputError(`${here()}: ${holder} holds the stray text ${quote(content.trim())}`);
      },
      fail(complaint) {
        throw new InputError(`${here()}: ${complaint}`);
      },
    });
    scanner.scan();

    const [root, second] = document.children;
    if (!root) throw new InputError(`${here()}: the XML has no elements`);
    if (second) reject(second, "stands outside the root element");
    return { root, includes };
  }
}
