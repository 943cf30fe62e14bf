import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../kernel/tools.js";

const ENTRY = join(ROOT, "dist/src/index.d.ts");

const program = ts.createProgram([ENTRY], { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const resolved = (symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const byName = (a: ts.Symbol, b: ts.Symbol) => (a.name < b.name ? -1 : Number(a.name > b.name));

const entry = checker.getSymbolAtLocation(program.getSourceFile(ENTRY) as ts.SourceFile) as ts.Symbol;
const exported = checker.getExportsOfModule(entry).sort(byName).map(resolved);

/** What the built package exports. */
export const EXPORTS = exported.map((symbol) => ({
  name: symbol.name,
  isValue: (symbol.flags & ts.SymbolFlags.Value) !== 0,
  comment: ts.displayPartsToString(symbol.getDocumentationComment(checker)),
  hasExample: symbol.getJsDocTags().some(({ name }) => name === "example"),
}));

const isAtTopOfLibrary = ({ parent }: ts.Node) =>
  parent !== undefined && ts.isSourceFile(parent) && parent.fileName.includes("/dist/src/");
const statementsOf = ({ declarations = [] }: ts.Symbol): ts.Node[] =>
  declarations.map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node)).filter(isAtTopOfLibrary);

/** The library's declarations that the exports refer to, at any remove. A change to one changes the API too. */
function supporting(): ts.Symbol[] {
  const reached = new Set(exported);
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (symbol && statementsOf(resolved(symbol)).length > 0) reached.add(resolved(symbol));
    node.forEachChild(visit);
  };
  for (const symbol of reached) statementsOf(symbol).forEach(visit);
  return [...reached].slice(exported.length).sort(byName);
}

function print(symbols: ts.Symbol[]): string[] {
  const texts = symbols
    .flatMap(statementsOf)
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()));
  return texts.map((text) => text.replace(/^(export )?(declare )?/, "").replace(/import\("[^"]+"\)\./g, ""));
}

/** The API with no comments or paths, so that moving or rewording code does not change it. */
export function signatures(): string {
  return ["// Exported", ...print(exported), "", "// Not exported by name", ...print(supporting()), ""].join("\n");
}
