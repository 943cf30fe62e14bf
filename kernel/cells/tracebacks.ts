import { findSourceMap, SourceMap, type SourceMapping } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { inspect, types } from "node:util";
import { InputError } from "../../src/core/errors.js";
import type { CompiledCell, Problem } from "../compiler/types.js";
import { packagePath } from "../package.js";
import type { Failure } from "./events.js";

const MOST_PROBLEMS = 10;
const MOST_FRAMES = 12;
const OUR_FILES = [packagePath("dist"), pathToFileURL(packagePath("dist")).href];
const CELL_PLACE = /(In\[[^\]]*\]):(\d+):(\d+)\)?$/;
const NOT_USERS_CODE = /(^|[ (])node:|<anonymous>\)?$|node_modules.esbuild/;

const pathOf = (file: string) => (file.startsWith("file:") ? fileURLToPath(file) : file);

/** A line of code with a mark under a part of it. */
function excerpt(line = "", column: number, length: number): string[] {
  const code = line.trim();
  const start = Math.max(0, column - (line.length - line.trimStart().length));
  const marks = "^".repeat(Math.max(1, Math.min(length, code.length - start)));
  return [`    ${code}`, `    ${" ".repeat(start)}${marks}`];
}

export function compileFailure(name: string, code: string, problems: Problem[]): Failure {
  const lines = code.split("\n");
  const traceback = problems
    .slice(0, MOST_PROBLEMS)
    .flatMap(({ line, column, length, message, hint }) => [
      `CompileError: ${message}`,
      `  at ${name}:${line + 1}:${column + 1}`,
      ...excerpt(lines[line], column, length),
      ...(hint ? [`Hint: ${hint}`] : []),
    ]);
  if (problems.length > MOST_PROBLEMS) traceback.push(`and ${problems.length - MOST_PROBLEMS} more`);
  return { ename: "CompileError", evalue: problems[0].message, traceback };
}

/** Makes stack traces speak of cells as they were typed, and leaves out the frames of Node, the kernel and the library. */
export class Tracebacks {
  private readonly cells = new Map<string, { lines: string[]; compiled: CompiledCell }>();

  remember(name: string, code: string, compiled: CompiledCell): void {
    this.cells.set(name, { lines: code.split("\n"), compiled });
  }

  /** For `Error.prepareStackTrace`, so that a stack that a cell prints is right too. */
  readonly prepareStackTrace = (error: Error, sites: NodeJS.CallSite[]): string => {
    const frames = sites.flatMap((site) => {
      const place = this.placeOf(site);
      const caller = site.getFunctionName();
      return place ? [`    at ${caller ? `${caller} (${place})` : place}`] : [];
    });
    const outermostCell = frames.findLastIndex((frame) => CELL_PLACE.test(frame));
    return [Error.prototype.toString.call(error), ...frames.slice(0, outermostCell + 1 || undefined)].join("\n");
  };

  failureOf(error: unknown, depth = 0): Failure {
    if (!types.isNativeError(error) && !(error instanceof Error)) {
      return { ename: "Uncaught", evalue: inspect(error), traceback: [`Uncaught ${inspect(error)}`] };
    }
    const frames = new Set(String(error.stack).match(/(?<=^ {4})at .*/gm));
    const shown = [...frames].filter((frame) => this.isShown(frame)).slice(0, MOST_FRAMES);
    const traceback = [`${error.name}: ${error.message}`, ...shown.flatMap((frame) => this.withCode(frame))];
    if (error.cause !== undefined && !(error instanceof InputError) && depth < 3)
      traceback.push("Caused by:", ...this.failureOf(error.cause, depth + 1).traceback);
    return { ename: String(error.name), evalue: String(error.message), traceback };
  }

  private isShown(place: string): boolean {
    if (process.env.MEANTIME_FULL_STACK) return true;
    return !NOT_USERS_CODE.test(place) && !OUR_FILES.some((folder) => place.includes(folder));
  }

  private placeOf(site: NodeJS.CallSite): string | undefined {
    const file = site.getFileName();
    if (!file || !this.isShown(pathOf(file))) return undefined;
    const [line, column] = [(site.getLineNumber() ?? 1) - 1, (site.getColumnNumber() ?? 1) - 1];
    const compiled = this.cells.get(file)?.compiled;
    const map = compiled ? new SourceMap(JSON.parse(compiled.sourceMap)) : findSourceMap(file);
    const { originalLine = line, originalColumn = column } = (map?.findEntry(line, column) ??
      {}) as Partial<SourceMapping>;
    return `${pathOf(file)}:${originalLine + 1 - (compiled?.firstLine ?? 0)}:${originalColumn + 1}`;
  }

  private withCode(frame: string): string[] {
    const [, name, line, column] = CELL_PLACE.exec(frame) ?? [];
    const code = this.cells.get(name)?.lines[Number(line) - 1];
    return [`  ${frame}`, ...(code === undefined ? [] : excerpt(code, Number(column) - 1, 1))];
  }
}
