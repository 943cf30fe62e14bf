import type * as TypeScript from "@tslab/typescript-for-tslab";
import { type CellProgram, topLevelSymbols } from "./converter.js";
import { CELL_PARAMETERS } from "./types.js";
import { ts } from "./typescript.js";

const { factory } = ts;

const member = (owner: string, name: string) =>
  factory.createPropertyAccessExpression(factory.createIdentifier(owner), name);

/** A call of a method of `CellRuntime`. */
export const runtimeCall = (method: string, ...args: TypeScript.Expression[]) =>
  factory.createCallExpression(member(CELL_PARAMETERS.runtime, method), undefined, args);

/** The library's own name for something imported from it. Such a reference survives a later cell's shadowing. */
function libraryName(declaration: TypeScript.Declaration): string | undefined {
  if (!ts.isImportSpecifier(declaration)) return undefined;
  const from = declaration.parent.parent.parent.moduleSpecifier as TypeScript.StringLiteral;
  return from.text === "meantime" ? (declaration.propertyName ?? declaration.name).text : undefined;
}

/** Sends to the runtime whatever reaches outside a cell: earlier names, `import()`, and `await`, which may be interrupted. */
export function redirectReferences({
  program,
  earlier,
}: CellProgram): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  const checker = program.getTypeChecker();

  function outerReference(identifier: TypeScript.Identifier): TypeScript.Expression | undefined {
    const outer = topLevelSymbols(earlier).get(identifier.escapedText as string);
    const written = outer && ts.getParseTreeNode(identifier);
    if (!written) return undefined;
    const symbol = ts.isShorthandPropertyAssignment(written.parent)
      ? checker.getShorthandAssignmentValueSymbol(written.parent)
      : checker.getSymbolAtLocation(written);
    if (symbol !== outer) return undefined;
    const exported = outer.declarations?.map(libraryName).find(Boolean);
    const reference = exported
      ? member(CELL_PARAMETERS.library, exported)
      : member(CELL_PARAMETERS.variables, identifier.text);
    return ts.setTextRange(reference, identifier);
  }

  return (context) => {
    function visit(original: TypeScript.Node): TypeScript.Node {
      if (ts.isIdentifier(original)) return outerReference(original) ?? original;
      if (ts.isImportDeclaration(original) || ts.isExportDeclaration(original)) return original;
      if (ts.isShorthandPropertyAssignment(original)) {
        const value = outerReference(original.name);
        const fallback = ts.visitNode(original.objectAssignmentInitializer, visit, ts.isExpression);
        if (!value) return factory.updateShorthandPropertyAssignment(original, original.name, fallback);
        return factory.createPropertyAssignment(
          original.name,
          fallback ? factory.createAssignment(value, fallback) : value,
        );
      }
      const node = ts.visitEachChild(original, visit, context);
      if (ts.isAwaitExpression(node)) return factory.updateAwaitExpression(node, runtimeCall("wait", node.expression));
      if (ts.isForOfStatement(node) && node.awaitModifier) {
        const items = runtimeCall("each", node.expression);
        return factory.updateForOfStatement(node, node.awaitModifier, node.initializer, items, node.statement);
      }
      if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
        return runtimeCall("import", node.arguments[0]);
      }
      const isImportMeta = ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword;
      return isImportMeta ? member(CELL_PARAMETERS.runtime, "meta") : node;
    }
    return (file) => ts.visitEachChild(file, visit, context);
  };
}
