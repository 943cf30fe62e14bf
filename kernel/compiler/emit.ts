import type * as TypeScript from "@tslab/typescript-for-tslab";
import { CELL_PREFIX, type CellProgram } from "./converter.js";
import type { Magic } from "./magics.js";
import { redirectReferences, runtimeCall } from "./references.js";
import { CELL_PARAMETERS, type CompiledCell } from "./types.js";
import { ts } from "./typescript.js";

const { factory } = ts;

const awaited = (value: TypeScript.Expression) => factory.createAwaitExpression(runtimeCall("wait", value));

function constant(target: TypeScript.BindingName, value: TypeScript.Expression): TypeScript.Statement {
  const variable = factory.createVariableDeclaration(target, undefined, undefined, value);
  return factory.createVariableStatement(
    undefined,
    factory.createVariableDeclarationList([variable], ts.NodeFlags.Const),
  );
}

/** `import a, { b as c } from "m"` becomes `const { default: a, b: c } = await __cell.import("m", ["default", "b"])`. */
function awaitedImport(declaration: TypeScript.ImportDeclaration): TypeScript.Statement[] {
  const { name, namedBindings } = declaration.importClause ?? {};
  const load = (...names: TypeScript.Expression[]) => {
    const loading = runtimeCall("import", declaration.moduleSpecifier, ...names);
    return ts.setTextRange(awaited(loading), declaration);
  };
  const elements = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : [];
  const pairs = elements.map((element) => [(element.propertyName ?? element.name).text, element.name.text]);
  if (name) pairs.push(["default", name.text]);
  const pattern = pairs.map(([theirs, ours]) => factory.createBindingElement(undefined, theirs, ours));
  const wanted = factory.createArrayLiteralExpression(pairs.map(([theirs]) => factory.createStringLiteral(theirs)));
  return [
    constant(factory.createObjectBindingPattern(pattern), load(wanted)),
    ...(namedBindings && ts.isNamespaceImport(namedBindings) ? [constant(namedBindings.name, load())] : []),
  ];
}

/** Whether a last statement, as it was written, is an expression to show. As in IPython, an assignment is not. */
function isShown(written: TypeScript.Node): boolean {
  if (!ts.isExpressionStatement(written)) return false;
  const operator = ts.isBinaryExpression(written.expression) ? written.expression.operatorToken.kind : 0;
  return operator < ts.SyntaxKind.FirstAssignment || operator > ts.SyntaxKind.LastAssignment;
}

function callOf({ method, args }: Magic): TypeScript.Statement {
  const call = runtimeCall(method, ...args.map((arg) => factory.createStringLiteral(arg)));
  return factory.createExpressionStatement(method === "shell" ? awaited(call) : call);
}

/** Puts each magic in its place. Imports come first, but never pass a magic. */
function inOrder(statements: TypeScript.Statement[], magics: Magic[]): TypeScript.Statement[] {
  const parts = magics.map((magic) => ({ imports: [callOf(magic)], others: [] as TypeScript.Statement[] }));
  parts.unshift({ imports: [], others: [] });
  let part = 0;
  for (const statement of statements) {
    const end = ts.getOriginalNode(statement).end - CELL_PREFIX.length;
    while (part < magics.length && magics[part].position < end) part++;
    if (ts.isImportDeclaration(statement)) parts[part].imports.push(...awaitedImport(statement));
    else parts[part].others.push(statement);
  }
  return parts.flatMap(({ imports, others }) => [...imports, ...others]);
}

/** Makes a module the body of a function that returns the last expression. Reports the exported values. */
function asFunctionBody(file: TypeScript.SourceFile, magics: Magic[], names: string[]): TypeScript.SourceFile {
  for (const { exportClause } of file.statements.filter(ts.isExportDeclaration)) {
    if (exportClause && ts.isNamedExports(exportClause))
      names.push(...exportClause.elements.map(({ name }) => name.text));
  }
  const body = file.statements.filter((node) => !ts.isExportDeclaration(node));
  const last = body.findLast((node) => !ts.isImportDeclaration(node));
  if (!last || !ts.isExpressionStatement(last) || !isShown(ts.getOriginalNode(last))) {
    return factory.updateSourceFile(file, inOrder(body, magics));
  }
  const shown = factory.createIdentifier("__shown");
  const keeping = ts.setOriginalNode(ts.setTextRange(constant(shown, awaited(last.expression)), last), last);
  body[body.indexOf(last)] = keeping;
  return factory.updateSourceFile(file, [...inOrder(body, magics), factory.createReturnStatement(shown)]);
}

/** Compiles a checked cell. Its variables stay ordinary local ones, which later cells reach through accessors. */
export function emitCell(current: CellProgram, magics: Magic[]): CompiledCell {
  const names: string[] = [];
  const written = { script: "", map: "" };
  const write = (path: string, text: string) => {
    if (path.endsWith(".js")) written.script = text.replace(/\/\/# sourceMappingURL=\S*$/, "");
    if (path.endsWith(".js.map")) written.map = text;
  };
  const after = [
    redirectReferences(current),
    () => (file: TypeScript.SourceFile) => asFunctionBody(file, magics, names),
  ];
  const ONLY_JAVASCRIPT = 0 as unknown as boolean;
  current.program.emit(current.cell, write, undefined, ONLY_JAVASCRIPT, { after });
  const accessors = names.map(
    (name) => `get ${name}() { return ${name}; }, set ${name}(__value) { ${name} = __value; }`,
  );
  const preamble = `"use strict"; ${CELL_PARAMETERS.runtime}.share({ ${accessors.join(", ")} });`;
  return { body: `${preamble}\n${written.script}`, sourceMap: written.map, firstLine: 1 };
}
