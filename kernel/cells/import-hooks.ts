// Node's module hooks for what cells import: TypeScript and JSON files, paths without an extension, and edited files.
import { readFileSync, statSync } from "node:fs";
import type { LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { packagePath } from "../package.js";
import { CELL_SCHEME, PROVIDED } from "./imports.js";

/** Node never loads a URL twice, so local files carry this query, whose value grows when any of them is edited. */
const EDITION = "?edition=";
const OUR_FILES = pathToFileURL(packagePath("dist/")).href;
const modifiedTimes = new Map<string, number | undefined>();
let edition = 0;

const statOf = (url: URL | string) => statSync(fileURLToPath(url), { throwIfNoEntry: false });

function noticeEdits(): void {
  if ([...modifiedTimes].every(([url, modified]) => statOf(url)?.mtimeMs === modified)) return;
  modifiedTimes.clear();
  edition++;
}

function localFile(specifier: string, parent: string): string | undefined {
  if (!/^(\.\.?(\/|$)|\/|file:)/.test(specifier)) return undefined;
  const stem = new URL(specifier, parent).href;
  const guesses = [
    stem.replace(/\.(m?)js$/, ".$1ts"),
    stem,
    ...[".ts", ".js", "/index.ts", "/index.js"].map((end) => stem + end),
  ];
  return guesses.find((guess) => statOf(guess)?.isFile());
}

export const resolve: ResolveHook = (requested, context, next) => {
  let specifier = requested;
  let parentURL = context.parentURL ?? "";
  if (requested.startsWith(CELL_SCHEME)) {
    ({ specifier, notebook: parentURL } = Object.fromEntries(new URL(requested).searchParams));
    noticeEdits();
  } else if (!parentURL.includes(EDITION)) return next(requested, context);

  const provided = PROVIDED.get(specifier);
  if (provided) return next(pathToFileURL(provided).href, context);
  const file = localFile(specifier, parentURL);
  if (!file) return next(specifier, { ...context, parentURL });
  // A second copy of an installed module would not share the first one's state.
  if (file.startsWith(OUR_FILES) || file.includes("/node_modules/")) return next(file, context);
  modifiedTimes.set(file, statOf(file)?.mtimeMs);
  return { url: file + EDITION + edition, shortCircuit: true };
};

export const load: LoadHook = async (url, context, next) => {
  const extension = url.includes(EDITION) && /\.(m?ts|json)$/.exec(new URL(url).pathname)?.[1];
  if (!extension) return next(url, context);
  const { transform } = await import("esbuild");
  const path = fileURLToPath(url);
  const { code } = await transform(readFileSync(path, "utf8"), {
    loader: extension === "json" ? "json" : "ts",
    format: "esm",
    target: `node${process.versions.node}`,
    sourcefile: path,
    sourcemap: "inline",
  });
  return { format: "module", source: code, shortCircuit: true };
};
