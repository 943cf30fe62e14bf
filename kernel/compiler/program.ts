import { statSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, posix } from "node:path";
import type {
  CompilerHost,
  CompilerOptions,
  Program,
  ResolvedModuleWithFailedLookupLocations,
  SourceFile,
} from "@tslab/typescript-for-tslab";
import { packagePath } from "../package.js";
import { NEWER_BUILTINS, NODE_STAND_INS } from "./builtins.js";
import { ts } from "./typescript.js";

const slashed = (path: string) => path.replaceAll("\\", "/");
const BUILT = slashed(packagePath("dist"));
const [BUILTINS_PATH, STAND_INS_PATH] = [`${BUILT}/newer-builtins.d.ts`, `${BUILT}/node-stand-ins.d.ts`];
const UNWRITTEN_FILES = new Map([
  [BUILTINS_PATH, NEWER_BUILTINS],
  [STAND_INS_PATH, NODE_STAND_INS],
]);
const DANFO_PATH = `${BUILT}/danfo/index.d.ts`;
const OTHERS_TYPES = /\/(@types\/node|undici-types|typescript-for-tslab|dist\/danfo)\//;
const DOC_COMMENT = /^[ \t]*\/\*\*.*?\*\//gms;

const parseText = (path: string, text: string) => ts.createSourceFile(path, text, ts.ScriptTarget.ES2022);

/** The module that declares what cells have besides the library. */
export const CELL_GLOBALS = "meantime-files/kernel/cells/globals";

/** What lets a cell in any folder see the library, danfo, Node, and packages with an `exports` map. */
function cellOptions(): CompilerOptions {
  const nodeTypes = dirname(createRequire(import.meta.url).resolve("@types/node/package.json"));
  return {
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions: ["node"],
    allowImportingTsExtensions: true,
    lib: ["lib.es2023.d.ts"],
    typeRoots: [slashed(dirname(nodeTypes))],
    pathsBasePath: BUILT,
    // There is no such file. It puts the library in another project than the cell, so that its types are named by `paths`.
    configFilePath: `${BUILT}/tsconfig.json`,
    paths: {
      meantime: ["./src/index.d.ts"],
      "danfojs-node": ["./danfo/index.d.ts"],
      // Gives a name to each type of ours that a variable may have, exported or not.
      "meantime-files/*": ["./*"],
    },
    disableTopLevelAwait: false,
    sourceMap: true,
  };
}

/** The library's declarations import one another by exact paths, so none need be searched for. */
function withinLibrary(specifier: string, importer: string): ResolvedModuleWithFailedLookupLocations | undefined {
  if (!importer.startsWith(`${BUILT}/src/`) || !/^\..*\.js$/.test(specifier)) return undefined;
  const resolvedFileName = posix.join(importer, "..", specifier.replace(/js$/, "d.ts"));
  return { resolvedModule: { resolvedFileName, extension: ts.Extension.Dts } };
}

/** How much of a file is parsed. */
type Extent = "nothing" | "no docs" | "all";

/** Builds the program anew for each cell. It parses the root files each time, and others when they have changed. */
export class ProgramMaker {
  private readonly parsed = new Map<string, { file: SourceFile | undefined; stamp: string }>();
  private readonly host = ts.createCompilerHost({});
  private program: Program | undefined;
  private hasNodeTypes = false;
  private hasAllDocs = false;
  private hasDanfo = false;

  constructor(private readonly folder: string) {}

  make(roots: Map<string, string>, baseOptions: CompilerOptions): Program {
    const options = { ...baseOptions, ...cellOptions(), types: this.hasNodeTypes ? ["node"] : [] };
    const paths = [...roots.keys(), BUILTINS_PATH, ...(this.hasNodeTypes ? [] : [STAND_INS_PATH])];
    const cache = ts.createModuleResolutionCache(slashed(this.folder), this.host.getCanonicalFileName, options);
    const host: CompilerHost = {
      ...this.host,
      getCurrentDirectory: () => slashed(this.folder),
      getSourceFile: (path) => (roots.has(path) ? parseText(path, roots.get(path) ?? "") : this.parse(path)),
      // Node's own modules are declared by name, so no folder need be searched for them.
      resolveModuleNameLiterals: (names, importer) =>
        names.map(({ text }) =>
          isBuiltin(text)
            ? { resolvedModule: undefined }
            : (withinLibrary(text, importer) ?? ts.resolveModuleName(text, importer, options, host, cache)),
        ),
    };
    this.program = ts.createProgram(paths, options, host, this.program);
    return this.program;
  }

  /** Node's types are twice the size of all others, so they are read only once they are needed. True the first time. */
  includeNodeTypes(): boolean {
    if (this.hasNodeTypes) return false;
    this.hasNodeTypes = true;
    return true;
  }

  /** Others' doc comments would be half of the start-up, so they are read only once help needs them. True the first time. */
  includeAllDocs(): boolean {
    if (this.hasAllDocs) return false;
    this.hasAllDocs = true;
    return true;
  }

  /** Danfo's types come with Node's, or when a cell is about to make a frame. */
  includeDanfo(): void {
    this.hasDanfo = true;
  }

  /** Help always asks for Node's types, so the library's own doc comments can wait for those. */
  private extentOf(path: string): Extent {
    if (path === DANFO_PATH && !this.hasDanfo && !this.hasNodeTypes) return "nothing";
    if (OTHERS_TYPES.test(path)) return this.hasAllDocs ? "all" : "no docs";
    return this.hasNodeTypes || !path.startsWith(`${BUILT}/src/`) ? "all" : "no docs";
  }

  private parse(path: string): SourceFile | undefined {
    const extent = this.extentOf(path);
    const stamp = `${extent} ${statSync(path, { throwIfNoEntry: false })?.mtimeMs}`;
    if (this.parsed.get(path)?.stamp !== stamp) {
      const text = extent === "nothing" ? "export {};" : (UNWRITTEN_FILES.get(path) ?? ts.sys.readFile(path));
      const kept = extent === "no docs" ? text?.replace(DOC_COMMENT, "") : text;
      this.parsed.set(path, { file: kept === undefined ? undefined : parseText(path, kept), stamp });
    }
    return this.parsed.get(path)?.file;
  }
}
