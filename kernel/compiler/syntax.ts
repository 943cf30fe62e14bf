import type { Diagnostic, Node, SourceFile } from "@tslab/typescript-for-tslab";
import type { Completeness } from "./types.js";
import { ts } from "./typescript.js";

const UNTERMINATED_TEMPLATE = 1160;

export function parse(code: string): SourceFile & { parseDiagnostics: Diagnostic[] } {
  return ts.createSourceFile("cell.ts", code, ts.ScriptTarget.Latest, true) as ReturnType<typeof parse>;
}

/** Overwrites nodes with spaces, so that everything else keeps its line and column. */
function blankOut(code: string, nodes: readonly Node[]): string {
  return nodes.reduce((text, node) => {
    const start = node.getStart();
    return text.slice(0, start) + text.slice(start, node.end).replace(/[^\r\n]/g, " ") + text.slice(node.end);
  }, code);
}

/** Everything in a cell is shared already, so `export` in code pasted from a file is dropped. */
export function withoutExports(code: string): string {
  const isExport = ({ kind }: Node) => kind === ts.SyntaxKind.ExportKeyword || kind === ts.SyntaxKind.DefaultKeyword;
  const exports = parse(code).statements.flatMap((statement): Node[] => {
    if (ts.isExportDeclaration(statement)) return [statement];
    if (ts.isExportAssignment(statement)) return statement.getChildren().filter(isExport);
    return (ts.canHaveModifiers(statement) && ts.getModifiers(statement)?.filter(isExport)) || [];
  });
  return blankOut(code, exports);
}

/** A cell that is only `{ a, b }` is an object, as in Node's REPL, and not a block. */
export function withObjectInParentheses(code: string): string {
  if (!/^\s*\{.*\}\s*$/s.test(code)) return code;
  const wrapped = `(${code})`;
  return parse(wrapped).parseDiagnostics.length === 0 ? wrapped : code;
}

function declaredNames(node: Node): string[] {
  if (ts.isIdentifier(node)) return [node.text];
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(declaredNames);
  if (ts.isImportDeclaration(node)) {
    const { name, namedBindings } = node.importClause ?? {};
    return [name, namedBindings].flatMap((part) => (part ? declaredNames(part) : []));
  }
  if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node) || ts.isNamedImports(node)) {
    return node.elements.flatMap(declaredNames);
  }
  const { name } = node as { name?: Node };
  return name ? declaredNames(name) : [];
}

export function withoutDeclarationsOf(names: readonly string[], code: string): string {
  const declaresOne = (statement: Node) => declaredNames(statement).some((name) => names.includes(name));
  return blankOut(code, parse(code).statements.filter(declaresOne));
}

/** The innermost node that spans a range. */
export function nodeAt(node: Node, start: number, end: number): Node {
  const child = node.forEachChild((part) => (part.getStart() <= start && end <= part.end ? part : undefined));
  return child ? nodeAt(child, start, end) : node;
}

/** Where the callee's name is in each call around a position, innermost first. */
export function calleesAround(code: string, position: number): number[] {
  const callees: number[] = [];
  const visit = (node: Node) => {
    if (position < node.pos || node.end < Math.min(position, code.trimEnd().length)) return;
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) callees.unshift(node.expression.end - 1);
    node.forEachChild(visit);
  };
  visit(parse(code));
  return callees;
}

/** Whether a console should run the code on Enter, or ask for another line. */
export function completeness(code: string): Completeness {
  const [first] = parse(withObjectInParentheses(code)).parseDiagnostics;
  if (!first) return { status: "complete" };
  const isCutShort = (first.start ?? 0) >= code.trimEnd().length || first.code === UNTERMINATED_TEMPLATE;
  if (!isCutShort) return { status: "invalid" };
  const lastLine = code.slice(code.lastIndexOf("\n") + 1);
  const indent = lastLine.slice(0, lastLine.length - lastLine.trimStart().length);
  return { status: "incomplete", indent: /[{[(]\s*$/.test(lastLine) ? `${indent}  ` : indent };
}
