import sax from "sax";
import { quote } from "../../core/checks.js";
import { InputError, LimitError } from "../../core/errors.js";
import { MAX_NESTING } from "../../model/limits.js";

export interface Element {
  tag: string;
  attributes: Record<string, string>;
  children: Element[];
  line: number;
}

/** Elements that describe others and have no bearing on any number. */
const ANNOTATIONS = ["label", "attributes"];

/** An element takes far more memory than its text, so the size of a file is no bound. */
const MAX_ELEMENTS = 5_000_000;

/** Throws a complaint about an element: `line 12: <atleast> needs a min`. */
export function reject({ tag, line }: Element, complaint: string): never {
  throw new InputError(`line ${line}: <${tag}> ${complaint}`);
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

/** The document's root element, without annotations. No entity is ever declared or fetched. */
export function parseXml(text: string): Element {
  const parser = sax.parser(true, { position: true });
  const document: Element = { tag: "", attributes: {}, children: [], line: 1 };
  const open = [document];
  let depthInAnnotation = 0;
  let elements = 0;
  const here = () => `line ${parser.line + 1}`;

  parser.onerror = ({ message }) => {
    throw new InputError(`${here()}: the XML is not well formed: ${message.split("\n")[0]}`);
  };
  parser.ondoctype = (doctype) => {
    if (doctype.includes("[")) throw new InputError(`${here()}: a DOCTYPE that declares entities is not supported`);
  };
  parser.ontext = parser.oncdata = (content) => {
    if (depthInAnnotation > 0 || content.trim() === "") return;
    reject(open[open.length - 1], `holds the stray text ${quote(content.trim())}`);
  };
  parser.onopentag = ({ name, attributes }) => {
    if (depthInAnnotation > 0 || ANNOTATIONS.includes(name)) {
      depthInAnnotation++;
      return;
    }
    if (open.length > MAX_NESTING) {
      throw new LimitError(`${here()}: elements are nested more than ${MAX_NESTING} deep; define some gates by name`);
    }
    if (++elements > MAX_ELEMENTS) throw new LimitError(`${here()}: the XML has more than ${MAX_ELEMENTS} elements`);
    const element = { tag: name, attributes: attributes as Element["attributes"], children: [], line: parser.line + 1 };
    open[open.length - 1].children.push(element);
    open.push(element);
  };
  parser.onclosetag = () => {
    if (depthInAnnotation > 0) depthInAnnotation--;
    else open.pop();
  };
  parser.write(text).close();

  const [root, second] = document.children;
  if (!root) throw new InputError("the XML has no elements");
  if (second) reject(second, "stands outside the root element");
  return root;
}
