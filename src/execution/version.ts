import { createHash, type Hash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { InputError } from "../core/errors.js";
import { Random } from "../math/random.js";

const EXTENSION = import.meta.url.slice(-3);
const RELATIVE_MODULE = /"(\.\.?\/[^"\s]+)\.js"/g;
/** Folders of the library that no result depends on. */
const BYSTANDERS = /\/(plot|formats)\//;
const MATHS = ["exp", "expm1", "log", "log1p", "log2", "log10", "sin", "cos", "tan", "sinh", "cosh", "tanh"] as const;

let version: string | undefined;
/** The files that the version was made from, each with its stamp at that time. */
const stamps = new Map<string, string>();

/**
 * A name for everything, beyond a question and its seed, that decides the bits of an answer: the library's code, and
 * the way that this Node rounds. It is worked out when first needed, so there is no number to forget to raise.
 */
export function engineVersion(): string {
  version ??= versionOf(new URL(`../index${EXTENSION}`, import.meta.url));
  return version;
}

/** Code is loaded as it is needed, so after an update in place a process may run some of each version. */
export function checkCodeUnchanged(): void {
  for (const [path, stamp] of stamps) if (stampOf(path) !== stamp) refuseUpdate();
}

function stampOf(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false });
  return `${status?.ino} ${status?.ctimeMs}`;
}

function refuseUpdate(): never {
  throw new InputError("Meantime was rebuilt or updated after this process started: restart it");
}

function versionOf(entry: URL): string {
  const hash = createHash("sha256");
  const root = new URL(".", entry).href;
  // Following imports passes over files that an earlier build left behind.
  const modules = new Set([entry.href]);
  for (const module of modules) {
    const code = codeOf(new URL(module));
    hash.update(code);
    for (const [, stem] of code.matchAll(RELATIVE_MODULE)) {
      const { href } = new URL(stem + EXTENSION, module);
      if (!BYSTANDERS.test(href.slice(root.length - 1))) modules.add(href);
    }
  }
  addArithmetic(hash);
  return hash.digest("hex").slice(0, 12);
}

function codeOf(module: URL): string {
  const path = fileURLToPath(module);
  const changed = statSync(path, { throwIfNoEntry: false })?.ctimeMs;
  if (changed === undefined) return "";
  if (changed > performance.timeOrigin && changed < Date.now()) refuseUpdate();
  stamps.set(path, stampOf(path));
  return readFileSync(path, "utf8");
}

/** The language leaves the last bit of these functions open, and it differs between some Nodes and processors. */
function addArithmetic(hash: Hash): void {
  const random = new Random(0);
  for (let i = 0; i < 1000; i++) {
    const [x, y] = [4 * random.uniform(), 4 * random.uniform()];
    hash.update(Float64Array.of(x ** y, ...MATHS.map((name) => Math[name](x))));
  }
}
