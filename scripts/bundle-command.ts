// Node takes longer to load the command's many modules than the command takes to answer a small question. So the
// subcommands that may be over in a moment run from one file. Threads and the other subcommands use the modules.
import { createHash } from "node:crypto";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, relative, sep } from "node:path";
import { build, type Plugin } from "esbuild";
import { notices } from "./notices.js";

const MAIN = "dist/cli/main.js";
const MODULES = "dist/cli/unbundled.js";
const BUNDLE = "dist/cli/bundle.cjs";
const BRIEF_SUBCOMMANDS = ["estimate", "lifetimes", "fit", "repairs", "cutsets", "sequences", "sweep"];
const OTHER_SUBCOMMANDS = /dist.cli.(worker|run|install|lab)\.js$/;
/** Every run needs these. Other packages load on first use, from where they are installed. */
const BUNDLED_PACKAGES = /^(commander|seedrandom|valibot)$/;
/** Commander and seedrandom require these for features that we never use, and each takes some milliseconds to load. */
const SELDOM_NEEDED = /^(node:child_process|crypto)$/;

/** V8 reads a source faster if it is all ASCII. esbuild leaves other characters only in comments and patterns. */
const inAscii = (code: string) =>
  code.replace(/[^\0-\x7f]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** CommonJS has no top-level await, so what follows the imports becomes a function. */
const inAsyncFunction = (code: string) =>
  code
    .replace(/^#!.*/, "")
    .replace(/^.*^import .*?;$/ms, "$&(async () => {")
    .concat("})();");

const asScript: Plugin = {
  name: "as-script",
  setup({ onLoad, onResolve }) {
    onResolve({ filter: SELDOM_NEEDED }, ({ path, kind, namespace }) =>
      kind === "require-call" && namespace === "file" ? { path, namespace: "on-first-use" } : undefined,
    );
    onLoad({ filter: /./, namespace: "on-first-use" }, ({ path }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, name) => require("${path}")[name] });`,
    }));
    onResolve({ filter: /^[@\w]/ }, ({ path, kind }) =>
      kind === "entry-point" || BUNDLED_PACKAGES.test(path) ? undefined : { external: true },
    );
    onLoad({ filter: OTHER_SUBCOMMANDS }, () => ({ contents: "" }));
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!relative(".", path).startsWith(`dist${sep}`)) return undefined;
      // Each module still knows its own file, which is what a thread is told to load.
      const url = `new URL("./${relative("dist/cli", path).replaceAll(sep, "/")}", __bundleUrl).href`;
      const code = readFileSync(path, "utf8")
        .replaceAll("import.meta.url", url)
        .replace(/\bimport\((?!["`]\.)/g, "__import(");
      return { contents: basename(path) === basename(MODULES) ? inAsyncFunction(code) : code };
    });
  },
};

const launcher = (cacheName: string) => `#!/usr/bin/env node
// Written by scripts/bundle-command.ts.
import { runCached } from "../kernel/code-cache.js";

if (${JSON.stringify(BRIEF_SUBCOMMANDS)}.includes(process.argv[2])) {
  runCached(new URL("./${basename(BUNDLE)}", import.meta.url), "${cacheName}");
} else await import("./${basename(MODULES)}");
`;

export async function bundleCommand(): Promise<void> {
  renameSync(MAIN, MODULES);
  const { metafile } = await build({
    entryPoints: [MODULES],
    outfile: BUNDLE,
    bundle: true,
    platform: "node",
    target: "node20",
    plugins: [asScript],
    banner: { js: '"use strict"; const __bundleUrl = require("node:url").pathToFileURL(__filename);' },
    metafile: true,
    logLevel: "error",
  });
  writeFileSync(BUNDLE, inAscii(readFileSync(BUNDLE, "utf8")));
  writeFileSync(
    "dist/cli/NOTICES.txt",
    notices(`${basename(BUNDLE)} bundles these packages.`, Object.keys(metafile.inputs)),
  );
  writeFileSync(
    MAIN,
    launcher(`command-${createHash("sha256").update(readFileSync(BUNDLE)).digest("hex").slice(0, 12)}`),
  );
}
