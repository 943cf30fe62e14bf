import * as modules from "node:module";
import { pathToFileURL } from "node:url";
import { packagePath } from "../package.js";

/** Packages that mean our own copies, in cells and in local files, whatever the notebook's folder holds. */
export const PROVIDED = new Map([
  ["meantime", packagePath("dist/src/index.js")],
  ["danfojs-node", packagePath("dist/danfo/index.js")],
]);

/** Marks an import for import-hooks.ts, which resolves it as if from the notebook. */
export const CELL_SCHEME = "meantime-cell:";

let areHooksRegistered = false;

function locate(notebook: string, specifier: string): string {
  if (modules.isBuiltin(specifier)) return specifier;
  const provided = PROVIDED.get(specifier);
  if (provided) return pathToFileURL(provided).href;
  // Hooks start a thread and slow every later import, so only notebooks that need them pay.
  if (!areHooksRegistered) {
    process.setSourceMapsEnabled(true);
    modules.register(pathToFileURL(packagePath("dist/kernel/cells/import-hooks.js")));
    areHooksRegistered = true;
  }
  return `${CELL_SCHEME}?${new URLSearchParams({ notebook, specifier })}`;
}

/** Node finds only some of a CommonJS module's names, and does not know a compiled ES module's default. */
function withCommonJsNames(loaded: Record<string, unknown>, location: string): Record<string, unknown> {
  const exported = loaded.default as Record<string, unknown> | undefined;
  const isCommonJs = () => Object.values(modules.createRequire(location).cache).some((m) => m?.exports === exported);
  return exported && isCommonJs()
    ? { ...loaded, ...exported, default: exported.__esModule && "default" in exported ? exported.default : exported }
    : loaded;
}

/** Imports a module for a cell, and checks that it has the names that the cell takes from it. */
export async function importInto(notebook: string, specifier: string, names: string[]): Promise<object> {
  const loaded = withCommonJsNames(await import(locate(notebook, specifier)), notebook);
  const missing = names.find((name) => !(name in loaded));
  if (missing) throw new SyntaxError(`"${specifier}" has no export named ${missing}`);
  return loaded;
}

/** `require` as a script in the notebook's folder would have it. */
export function requireFor(notebook: string, library: object): NodeJS.Require {
  const require = modules.createRequire(notebook);
  return Object.assign((id: string) => (id === "meantime" ? library : require(PROVIDED.get(id) ?? id)), require);
}
