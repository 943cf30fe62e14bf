import { createRequire, Module } from "node:module";
import { pathToFileURL } from "node:url";
import type * as TypeScript from "@tslab/typescript-for-tslab";
import { runCached } from "../code-cache.js";

/** Resolves modules as tslab does, so that we share its copy of TypeScript. */
export const tslabRequire = createRequire(createRequire(import.meta.url).resolve("tslab/package.json"));

const PACKAGE = "@tslab/typescript-for-tslab";
const path = tslabRequire.resolve(PACKAGE);

export const ts = runCached(
  pathToFileURL(path),
  `typescript-${tslabRequire(`${PACKAGE}/package.json`).version}`,
) as typeof TypeScript;

/** Sets what tslab gets when it requires TypeScript, on this thread. */
export function provideTypeScript(exports: object): void {
  tslabRequire.cache[path] = Object.assign(new Module(path), { exports, loaded: true });
}
