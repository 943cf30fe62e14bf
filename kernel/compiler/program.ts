import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { CompilerOptions, Program, SourceFile } from "@tslab/typescript-for-tslab";
import { packagePath } from "../package.js";
import { ts } from "./typescript.js";

const slashed = (path: string) => path.replaceAll("\\", "/");
const BUILT = slashed(packagePath("dist"));

/** The module that declares what cells have besides the library. */
export const CELL_GLOBALS = "meantime-files/kernel/cells/globals";

/** What lets a cell in any folder see the library, danfo, Node, and packages with an `exports` map. */
function cellOptions(folder: string): CompilerOptions {
  const nodeTypes = dirname(createRequire(import.meta.url).resolve("@types/node/package.json"));
  return {
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions: ["node"],
    allowImportingTsExtensions: true,
    lib: ["lib.es2023.d.ts"],
    types: ["node"],
    typeRoots: [slashed(dirname(nodeTypes))],
    pathsBasePath: slashed(folder),
    paths: {
      meantime: [`${BUILT}/src/index.d.ts`],
      "danfojs-node": [`${BUILT}/danfo/index.d.ts`],
      // Gives a name to each type of ours that a variable may have, exported or not.
      "meantime-files/*": [`${BUILT}/*`],
    },
    disableTopLevelAwait: false,
    sourceMap: true,
  };
}

/** Returns a function that builds the program anew. It parses `roots` each time, and other files when they change. */
export function programMaker(
  folder: string,
  roots: string[],
  baseOptions: CompilerOptions,
  readRoot: (path: string) => string,
): () => Program {
  const options = { ...baseOptions, ...cellOptions(folder) };
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  const parsed = new Map<string, { file: SourceFile | undefined; modified: number | undefined }>();
  host.getCurrentDirectory = () => slashed(folder);
  host.getSourceFile = (path, language) => {
    if (roots.includes(path)) return ts.createSourceFile(path, readRoot(path), language, true);
    const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
    if (!parsed.has(path) || parsed.get(path)?.modified !== modified) {
      parsed.set(path, { file: parse(path, language), modified });
    }
    return parsed.get(path)?.file;
  };
  let program: Program | undefined;
  return () => {
    program = ts.createProgram(roots, options, host, program);
    return program;
  };
}
