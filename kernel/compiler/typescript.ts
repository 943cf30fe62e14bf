import { createRequire } from "node:module";
import type * as TypeScript from "@tslab/typescript-for-tslab";

/** Resolves modules as tslab does, so that we share its copy of TypeScript. */
export const tslabRequire = createRequire(createRequire(import.meta.url).resolve("tslab/package.json"));

export const TYPESCRIPT_PATH = tslabRequire.resolve("@tslab/typescript-for-tslab");

export const ts: typeof TypeScript = tslabRequire(TYPESCRIPT_PATH);
