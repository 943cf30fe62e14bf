// V8's compiled form of a large CommonJS file, which the build saves. Reading it is much quicker than compiling.
import { createRequire } from "node:module";

// An import of a built-in module evaluates all of its lazy parts, which would cost some of what is saved.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync, renameSync, writeFileSync }: typeof import("node:fs") = require("node:fs");
const { Script }: typeof import("node:vm") = require("node:vm");
const { fileURLToPath }: typeof import("node:url") = require("node:url");

/** The build sets this for the runs that make the caches. */
export const SAVING_VARIABLE = "MEANTIME_SAVE_CODE_CACHE";

/**
 * Runs a CommonJS file and returns its exports. `name` must change with the file, for V8 checks only its length.
 * Under another Node than the build's there is no cache, and the file is compiled as usual.
 */
export function runCached(file: URL, name: string): unknown {
  const path = fileURLToPath(file);
  const cache = new URL(`../cache/${name}-${process.version}-${process.platform}-${process.arch}.bin`, import.meta.url);
  const source = `(function (module, exports, require, __filename, __dirname, __import) {${readFileSync(path, "utf8")}\n})`;
  const script = new Script(source, {
    filename: path,
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  // Saved at the end, it includes the functions that have run.
  if (process.env[SAVING_VARIABLE]) {
    process.on("exit", () => {
      const draft = new URL(`${cache}.${process.pid}`);
      writeFileSync(draft, script.createCachedData());
      renameSync(draft, cache);
    });
  }
  const module = { exports: {} };
  // Code that comes from a cache cannot use import() itself.
  const load = (specifier: string) => import(specifier);
  script.runInThisContext()(module, module.exports, createRequire(path), path, fileURLToPath(new URL(".", file)), load);
  return module.exports;
}
