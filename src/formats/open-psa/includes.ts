import { realpath, stat } from "node:fs/promises";
import { dirname, isAbsolute, join } from "node:path";
import { quote } from "../../core/checks.js";
import { InputError, LimitError, reworded } from "../../core/errors.js";
import { inFile, MEGABYTE } from "../files.js";
import { readModelText } from "../text.js";
import { attributeOf, checkAttributes, type Element, type Include, reject, remark, XmlReader } from "./xml.js";

const MAX_INCLUDED_BYTES = 100 * MEGABYTE;
const MAX_INCLUDES = 10_000;

/** A scheme such as `http:`, or a share on another machine. One letter and a colon is a drive. */
const REMOTE = /^([a-z][a-z\d+.-]+:|\/\/|\\\\)/i;
const SIMPLE_POINTER = /^xpointer\(((?:\/(?:[\w-]+|\*))+)\)$/;

export interface SourceFile {
  path: string;
  text: string;
  warnings: string[];
}

/** The root of each file, with what its includes name in their places. */
export async function parseWithIncludes(
  files: readonly SourceFile[],
): Promise<{ roots: Element[]; warnings: string[] }> {
  const reader = new XmlReader();
  const warnings = new Set<string>();
  let [count, bytes] = [0, 0];

  const parse = async (file: SourceFile, depth: number, ancestors: readonly string[]): Promise<Element> => {
    for (const warning of file.warnings) warnings.add(warning);
    const { root, includes } = reader.parse(file.text, file.path === "-" ? "standard input" : file.path, depth);
    const contents = new Map<Element, Element[]>();
    for (const include of includes) contents.set(include.element, await load(include, file.path, ancestors));
    for (const parent of new Set(includes.map((include) => include.parent))) {
      parent.children = parent.children.flatMap((child) => contents.get(child) ?? child);
    }
    return root;
  };

  const load = async ({ element, depth }: Include, from: string, ancestors: readonly string[]): Promise<Element[]> => {
    const path = pathOf(element, from);
    const { identity, ...file } = await readIncluded(element, path);
    if (ancestors.includes(identity)) reject(element, `makes ${path} include itself`);
    bytes += file.text.length;
    if (++count > MAX_INCLUDES || bytes > MAX_INCLUDED_BYTES) {
      throw new LimitError(
        remark(element, `passes the limit of ${MAX_INCLUDES} includes or ${MAX_INCLUDED_BYTES / MEGABYTE} MB`),
      );
    }
    return select(element, await parse(file, depth, [...ancestors, identity]));
  };

  const roots: Element[] = [];
  for (const file of files) roots.push(await parse(file, 0, []));
  return { roots, warnings: [...warnings] };
}

/** The format has its own `<include file>`, and tools also use XInclude. */
function pathOf(include: Element, from: string): string {
  const isOwn = include.tag === "include" && "file" in include.attributes;
  const namespaces = Object.keys(include.attributes).filter((name) => name.startsWith("xmlns"));
  checkAttributes(include, isOwn ? ["file"] : ["href", "xpointer", "parse", ...namespaces]);
  if ((include.attributes.parse ?? "xml") !== "xml") reject(include, "can only include XML");
  const target = attributeOf(include, isOwn ? "file" : "href");
  const path = isOwn
    ? target
    : target.replace(/(%[\da-f]{2})+/gi, (code) => Buffer.from(code.replaceAll("%", ""), "hex").toString());
  if (REMOTE.test(path)) reject(include, `names ${quote(target)}; only local files are included, by their paths`);
  return isAbsolute(path) ? path : join(dirname(from), path);
}

async function readIncluded(include: Element, path: string): Promise<SourceFile & { identity: string }> {
  try {
    return await inFile(path, async () => {
      const identity = await realpath(path);
      // A pipe or a device could keep the reader waiting for ever.
      if (!(await stat(identity)).isFile()) throw new InputError("this is not an ordinary file");
      return { path, identity, ...(await readModelText(identity, MAX_INCLUDED_BYTES)) };
    });
  } catch (error) {
    throw reworded(error, (cause) => remark(include, `cannot be read: ${cause}`));
  }
}

function select(include: Element, root: Element): Element[] {
  const { xpointer } = include.attributes;
  if (xpointer === undefined) return root.tag === "opsa-mef" ? root.children : [root];
  const steps = SIMPLE_POINTER.exec(xpointer.trim())?.[1].slice(1).split("/");
  if (!steps) reject(include, `has the xpointer ${quote(xpointer)}; only paths such as xpointer(/opsa-mef/*) are read`);
  let found = [root];
  for (const [index, step] of steps.entries()) {
    found = (index === 0 ? found : found.flatMap(({ children }) => children)).filter(
      ({ tag }) => step === "*" || step === tag,
    );
  }
  return found.length > 0 || root.children.length === 0
    ? found
    : reject(include, "has an xpointer that selects nothing");
}
