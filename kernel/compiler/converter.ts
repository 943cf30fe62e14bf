// Every adaptation of tslab 1.0.22 is in this file. Its converter checks a cell against the declarations of earlier
// ones, merges those declarations, completes and inspects. Its options are fixed, so it gets a TypeScript of our making.
import type * as TypeScript from "@tslab/typescript-for-tslab";
import type { Converter } from "tslab/dist/converter.js";
import type { ProgramMaker } from "./program.js";
import { provideTypeScript, ts, tslabRequire } from "./typescript.js";

/** The converter puts this line before a cell, to make it a module. */
export const CELL_PREFIX = `export {};${ts.sys.newLine}`;

/** The last cell that the converter saw. It has appended an export of each top-level name. */
export interface CellProgram {
  program: TypeScript.Program;
  cell: TypeScript.SourceFile;
  /** The declarations of earlier cells, which the converter makes the cell's outer scope. */
  earlier: TypeScript.SourceFile;
}

export interface AdaptedConverter extends Pick<Converter, "complete" | "inspect"> {
  /** Returns the declarations that hold after a cell, whether or not it has type errors. */
  declare(earlier: string, code: string): string;
  current(): CellProgram;
}

interface WatchHost {
  roots: string[];
  options: TypeScript.CompilerOptions;
  system: Required<TypeScript.System>;
  afterProgramCreate?(builder: object): void;
}

const internal = ts as unknown as { bindSourceFile(file: TypeScript.SourceFile, options: object): void };

/** The names that a file declares at its top level. */
export function topLevelSymbols(file: TypeScript.SourceFile): Map<string, TypeScript.Symbol> {
  return (file as unknown as { locals: Map<string, TypeScript.Symbol> }).locals;
}

/** Emits declarations only, and even where a type cannot be named: it is then `any` in later cells. */
function builderOf({ program, cell }: CellProgram) {
  const emit = program.emit as (...args: unknown[]) => TypeScript.EmitResult;
  return {
    getProgram: () => program,
    getSourceFile: program.getSourceFile,
    getAllDependencies: () => [cell.fileName],
    emit: (file: unknown, write: unknown, _token: unknown, _onlyTypes: unknown, transformers: unknown) =>
      emit(file, write, undefined, true, transformers, true),
  };
}

/** One for each thread, because it changes what `require` gives for TypeScript. */
export function adaptedConverter(folder: string, programs: ProgramMaker): AdaptedConverter {
  let current: CellProgram;

  // TypeScript's own watcher would hold a handle on every file, notice edits late, and make two checkers a cell.
  function createWatchProgram(host: WatchHost) {
    const { roots, options, system } = host;
    const rebuild = () => {
      const program = programs.make(new Map(roots.map((path) => [path, system.readFile(path) ?? ""])), options);
      const [earlier, cell] = roots.map((path) => program.getSourceFile(path) as TypeScript.SourceFile);
      internal.bindSourceFile(cell, program.getCompilerOptions());
      current = { program, cell, earlier };
      host.afterProgramCreate?.(builderOf(current));
    };
    let timer: unknown;
    const rebuildSoon = () => {
      system.clearTimeout(timer ?? null);
      timer = system.setTimeout(() => {
        timer = undefined;
        rebuild();
      }, 0);
    };
    for (const path of roots) system.watchFile(path, rebuildSoon);
    host.afterProgramCreate?.({});
  }

  provideTypeScript({
    ...ts,
    sys: { ...ts.sys, getCurrentDirectory: () => folder },
    createWatchCompilerHost: (roots: string[], options: object, system: object) => ({ roots, options, system }),
    createWatchProgram,
    // We read the errors and emit the JavaScript ourselves, from the same program, to have a source map.
    getPreEmitDiagnosticsOfFiles: () => [],
    transpileModule: () => ({}),
  });
  const converter: Converter = tslabRequire("./dist/converter.js").createConverter();
  return {
    declare: (earlier, code) => converter.convert(earlier, code).declOutput ?? earlier,
    complete: converter.complete,
    inspect: converter.inspect,
    current: () => current,
  };
}
