import type { Node, Symbol as TsSymbol, Type, TypeChecker } from "@tslab/typescript-for-tslab";
import { ts } from "./typescript.js";

const OPTIONS_PARAMETER = /options$|^(description|parameters|__\d+)$/i;

export interface Option {
  /** Such as `seed?: number`. */
  declaration: string;
  comment: string;
}

function alternativesOf(type: Type): Type[] {
  const known = type.isTypeParameter() ? (type.getConstraint() ?? type) : type;
  return known.isUnion() ? known.types : [known];
}

/** The fields of an object type, or of any in a union. One that only rules a name out does not count. */
export function fieldsOf(type: Type): TsSymbol[] {
  const isRuledOut = ({ valueDeclaration: node }: TsSymbol) =>
    node && ts.isPropertySignature(node) && /^(undefined|never)$/.test(node.type?.getText() ?? "");
  const fields = alternativesOf(type)
    .filter((part) => part.flags & ts.TypeFlags.StructuredType && !part.getNumberIndexType())
    .flatMap((part) => part.getProperties())
    .filter((field) => !isRuledOut(field));
  return fields.filter((field, index) => fields.findIndex(({ name }) => name === field.name) === index);
}

/** In quotes, if the type is a choice between strings. */
export function choicesOf(type: Type): string[] | undefined {
  const choices = alternativesOf(type).flatMap((part) => (part.isStringLiteral() ? JSON.stringify(part.value) : []));
  return choices.length === alternativesOf(type).length ? choices : undefined;
}

/** The options of the function that a node names. */
export function optionsOf(callee: Node, checker: TypeChecker): Option[] {
  const typeOf = (symbol: TsSymbol) => checker.getTypeOfSymbolAtLocation(symbol, callee);
  const fields = checker
    .getTypeAtLocation(callee)
    .getCallSignatures()
    .flatMap(({ parameters }) => parameters.filter(({ name }) => OPTIONS_PARAMETER.test(name)))
    .flatMap((parameter) => fieldsOf(typeOf(parameter)));
  return [...new Map(fields.map((field) => [field.name, field])).values()].map((field) => {
    // As it was written, since the checker spells out in full a type that was derived from another.
    const written = field.declarations?.find(ts.isPropertySignature)?.type?.getText().replace(/\s+/g, " ");
    const type = choicesOf(typeOf(field))?.join(" | ") ?? written ?? checker.typeToString(typeOf(field));
    return {
      declaration: `${field.name}${field.flags & ts.SymbolFlags.Optional ? "?" : ""}: ${type}`,
      comment: ts.displayPartsToString(field.getDocumentationComment(checker)).replace(/\s+/g, " "),
    };
  });
}
