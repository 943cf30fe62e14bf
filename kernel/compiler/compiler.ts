import type { Diagnostic, ImportDeclaration, QuickInfo } from "@tslab/typescript-for-tslab";
import { type AdaptedConverter, adaptedConverter, CELL_PREFIX } from "./converter.js";
import { emitCell } from "./emit.js";
import { helpOf } from "./help.js";
import { hintFor, syntaxHintFor } from "./hints.js";
import { withoutMagics } from "./magics.js";
import { optionsOf } from "./options.js";
import { CELL_GLOBALS, ProgramMaker } from "./program.js";
import {
  calleesAround,
  completeness,
  nodeAt,
  withObjectInParentheses,
  withoutDeclarationsOf,
  withoutExports,
} from "./syntax.js";
import type { Compiler, Problem } from "./types.js";
import { ts } from "./typescript.js";

const NAMESPACE_IMPORT = 'import * as meantime from "meantime";';
/** An import may lean on Node's types, and a directive would hide the error that their lack causes. */
const MAY_NEED_NODE = /\bimport\b|@ts-/;
const STACK_OVERFLOW: Problem = { line: 0, column: 0, length: 1, message: "The cell nests too deeply to compile." };

/** The name of each value and type of the library. */
function libraryNames(converter: AdaptedConverter): string[] {
  converter.declare("", NAMESPACE_IMPORT);
  const { program, cell } = converter.current();
  const checker = program.getTypeChecker();
  const library = checker.getSymbolAtLocation((cell.statements[1] as ImportDeclaration).moduleSpecifier);
  if (!library) throw new Error("The library's type declarations are missing: run `npm run build`.");
  return checker.getExportsOfModule(library).map(({ name }) => name);
}

function problemOf({ start = 0, length = 0, messageText }: Diagnostic, code: string): Problem {
  const lines = code.slice(0, Math.min(start - CELL_PREFIX.length, code.trimEnd().length)).split("\n");
  const message = ts.flattenDiagnosticMessageText(messageText, "\n");
  return { line: lines.length - 1, column: lines[lines.length - 1].length, length, message };
}

export function createCompiler(folder: string): Compiler {
  const programs = new ProgramMaker(folder);
  const converter = adaptedConverter(folder, programs);
  const preloaded = libraryNames(converter);
  // The library is loaded as if an earlier cell had imported all of it.
  let declarations = `${NAMESPACE_IMPORT}
import { ${preloaded.join(", ")} } from "meantime";
import { display } from "${CELL_GLOBALS}";
`;
  let last = { code: "", declarations };

  function check(code: string): Problem[] {
    last = { code, declarations: converter.declare(declarations, code) };
    const { program, cell } = converter.current();
    const syntax = program.getSyntacticDiagnostics(cell);
    if (syntax.length > 0) {
      const problem = problemOf(syntax[0], code);
      return [{ ...problem, hint: syntaxHintFor(code.split("\n")[problem.line]) }];
    }
    if (/^\s*\/\/\s*@ts-nocheck/.test(code)) return [];
    return program
      .getSemanticDiagnostics(cell)
      .filter(({ start = 0 }) => start <= CELL_PREFIX.length + code.length)
      .map((diagnostic) => ({
        ...problemOf(diagnostic, code),
        hint: hintFor(diagnostic, { program, cell }, preloaded),
      }));
  }

  function describe(code: string, position: number): QuickInfo | undefined {
    programs.includeNodeTypes();
    const isOnName = /[\p{ID_Continue}$]/u.test(code.slice(Math.max(position - 1, 0), position + 1));
    for (const place of [...(isOnName ? [position] : []), ...calleesAround(code, position)]) {
      const info = converter.inspect(declarations, code, place);
      if (info?.displayParts?.length && ts.displayPartsToString(info.displayParts) !== "any") return info;
    }
    return undefined;
  }

  const plain = (text: string) => withoutMagics(text, (code) => describe(code, code.length) !== undefined);

  return {
    compile(text) {
      try {
        const { code: written, magics } = plain(text);
        const code = withoutExports(withObjectInParentheses(written));
        if (MAY_NEED_NODE.test(code)) programs.includeNodeTypes();
        if (code.includes("toDataFrame")) programs.includeDanfo();
        let problems = check(code);
        if (problems.length > 0 && programs.includeNodeTypes()) problems = check(code);
        return problems.length > 0 ? { problems } : emitCell(converter.current(), magics);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        return { problems: [STACK_OVERFLOW] };
      }
    },

    commit(unreached) {
      declarations =
        unreached.length === 0
          ? last.declarations
          : converter.declare(declarations, withoutDeclarationsOf(unreached, last.code));
    },

    complete(text, position) {
      const { code } = plain(text);
      // JupyterLab waits only a second for an answer, and Node's types can take longer to read.
      if (MAY_NEED_NODE.test(code) || code.includes("console.")) programs.includeNodeTypes();
      let found = converter.complete(declarations, code, position);
      if (found.candidates.length === 0 && programs.includeNodeTypes())
        found = converter.complete(declarations, code, position);
      const { start, end, candidates, original } = found;
      const kinds = new Map(original?.entries.map(({ name, kind }) => [name, kind]));
      const matches = candidates.map((text) => ({ text, type: kinds.get(text) ?? "" }));
      // Inside quotes, the converter offers every choice, whatever has been typed.
      const typed = matches[0]?.type === "string" ? /[^"'`]*$/.exec(code.slice(0, position))?.[0] : undefined;
      if (typed === undefined) return { start, end, matches };
      return {
        start: position - typed.length,
        end: position,
        matches: matches.filter(({ text }) => text.startsWith(typed)),
      };
    },

    inspect(text, position) {
      const { code } = plain(text);
      let info = describe(code, position);
      if (info && !info.documentation?.length && programs.includeAllDocs()) info = describe(code, position);
      if (!info) return undefined;
      const { program, cell } = converter.current();
      const start = CELL_PREFIX.length + info.textSpan.start;
      return helpOf(info, optionsOf(nodeAt(cell, start, start + info.textSpan.length), program.getTypeChecker()));
    },

    completeness: (text) => completeness(plain(text).code),
  };
}
