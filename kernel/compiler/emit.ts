import type * as TypeScript from "@tslab/typescript-for-tslab";
import type { CellProgram } from "./converter.js";
import { redirectReferences, runtimeCall } from "./references.js";
import { CELL_PARAMETERS, type CompiledCell } from "./types.js";
import { ts } from "./typescript.js";

const { factory } = ts;

/** `import a, { b as c } from "m"` becomes `const { default: a, b: c } = await __cell.import("m", ["default", "b"])`. */
function awaitedImport(declaration: TypeScript.ImportDeclaration): TypeScript.Statement[] {
  const { name, namedBindings } = declaration.importClause ?? {};
  const load = (...names: TypeScript.Expression[]) => {
    const loading = runtimeCall("import", declaration.moduleSpecifier, ...names);
    return ts.setTextRange(factory.createAwaitExpression(runtimeCall("wait", loading)), declaration);
  };
  const constant = (target: TypeScript.BindingName, value: TypeScript.Expression) => {
    const variable = factory.createVariableDeclaration(target, undefined, undefined, value);
    return factory.createVariableStatement(
      undefined,
      factory.createVariableDeclarationList([variable], ts.NodeFlags.Const),
    );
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

/** Makes a module the body of a function: imports first, the last expression returned. Reports the exported values. */
function asFunctionBody(file: TypeScript.SourceFile, names: string[]): TypeScript.SourceFile {
  for (const { exportClause } of file.statements.filter(ts.isExportDeclaration)) {
    if (exportClause && ts.isNamedExports(exportClause))
      names.push(...exportClause.elements.map(({ name }) => name.text));
  }
  const body = file.statements.filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node));
  const last = body.at(-1);
  if (last && ts.isExpressionStatement(last) && isShown(ts.getOriginalNode(last))) {
    const value = factory.createAwaitExpression(runtimeCall("wait", last.expression));
    body[body.length - 1] = ts.setTextRange(factory.createReturnStatement(value), last);
  }
  const imports = file.statements.filter(ts.isImportDeclaration).flatMap(awaitedImport);
  return factory.updateSourceFile(file, [...imports, ...body]);
}

/** Compiles a checked cell. Its variables stay ordinary local ones, which later cells reach through accessors. */
export function emitCell(current: CellProgram): CompiledCell {
  const names: string[] = [];
  const written = { script: "", map: "" };
  const write = (path: string, text: string) => {
    if (path.endsWith(".js")) written.script = text.replace(/\/\/# sourceMappingURL=\S*$/, "");
    if (path.endsWith(".js.map")) written.map = text;
  };
  const after = [redirectReferences(current), () => (file: TypeScript.SourceFile) => asFunctionBody(file, names)];
  const ONLY_JAVASCRIPT = 0 as unknown as boolean;
  current.program.emit(current.cell, write, undefined, ONLY_JAVASCRIPT, { after });
  const accessors = names.map(
    (name) => `get ${name}() { return ${name}; }, set ${name}(__value) { ${name} = __value; }`,
  );
  const preamble = `"use strict"; ${CELL_PARAMETERS.runtime}.share({ ${accessors.join(", ")} });`;
  return { body: `${preamble}\n${written.script}`, sourceMap: written.map, firstLine: 1 };
}
