// Plain advice for the commonest slips, to follow the compiler's own message.
import type { Diagnostic, Node, Type, TypeChecker } from "@tslab/typescript-for-tslab";
import type { CellProgram } from "./converter.js";
import { choicesOf, fieldsOf } from "./options.js";
import { nodeAt } from "./syntax.js";
import { ts } from "./typescript.js";

const USED_BEFORE_DECLARATION = 2448;
const NOT_A_NUMBER = [2356, 2362, 2363];
const WRONG_ARGUMENTS = [2554, 2559];

interface Slip {
  code: number;
  message: string;
  /** What the message points at. */
  node: Node;
  checker: TypeChecker;
  libraryNames: readonly string[];
}

type Hint = (slip: Slip) => string | undefined;

const missingAwait: Hint = ({ code, message, node, checker }) => {
  const isPromise = NOT_A_NUMBER.includes(code)
    ? checker.getTypeAtLocation(node).symbol?.name === "Promise"
    : /(^ *Type|Argument of type|exist on type|applied to types( '[^']*' and)?) 'Promise</m.test(message);
  return isPromise ? "This is a promise of a result. Write await before the call that makes it." : undefined;
};

const blockForGate: Hint = ({ message }) => {
  if (/type 'Block(\[\])?' is not assignable to .*'Gate/i.test(message)) {
    return "series, parallel and kOutOfN say when a system works, so they go in worksWhen. failsWhen takes gates, such as and, or and atLeast.";
  }
  if (!/type 'Gate(\[\])?' is not assignable to .*'Block/i.test(message)) return undefined;
  return "A gate says when a system is down, so it goes in failsWhen. worksWhen takes series, parallel and kOutOfN.";
};

/** What was wanted of the value of a property, or of an argument. */
function wantedType(node: Node, checker: TypeChecker): Type | undefined {
  const value = ts.isPropertyAssignment(node.parent) ? node.parent.initializer : node;
  return ts.isExpression(value) ? checker.getContextualType(value) : undefined;
}

const unknownOption: Hint = ({ message, node, checker }) => {
  const literal = ts.findAncestor(node, ts.isObjectLiteralExpression);
  const type = literal && message.includes("may only specify known properties") && checker.getContextualType(literal);
  const names = type ? fieldsOf(type).map(({ name }) => name) : [];
  return names.length > 0 ? `The names that belong here are ${names.join(", ")}.` : undefined;
};

const unknownChoice: Hint = ({ message, node, checker }) => {
  const type = /^(Argument of type|Type) '("|string')/.test(message) && wantedType(node, checker);
  const choices = type && choicesOf(type);
  return choices ? `The choices are ${choices.join(", ")}.` : undefined;
};

const wrongArguments: Hint = ({ code, node, checker }) => {
  const call = WRONG_ARGUMENTS.includes(code) && ts.findAncestor(node.parent, ts.isCallExpression);
  const tags = call ? checker.getTypeAtLocation(call.expression).getCallSignatures()[0]?.getJsDocTags() : undefined;
  const example = tags?.find(({ name }) => name === "example");
  return example && `It is called like this:\n${ts.displayPartsToString(example.text).replace(/^/gm, "    ")}`;
};

/** `const fit = fit(times)` is a natural slip where the library's names are already there. */
const hiddenFunction: Hint = ({ code, node, libraryNames }) => {
  if (code !== USED_BEFORE_DECLARATION || !ts.isIdentifier(node) || !libraryNames.includes(node.text)) return undefined;
  return `This cell's own '${node.text}' hides the library's. Rename it, or call meantime.${node.text}.`;
};

const uncertainNumber: Hint = ({ message }) => {
  if (!/^Type '(Parameter|\{ deviate: .*\})' is not assignable to type 'number'/.test(message)) return undefined;
  return 'Builders take only plain numbers. Write the uncertain part as data, such as life: { family: "exponential", rate }.';
};

const HINTS = [
  missingAwait,
  blockForGate,
  uncertainNumber,
  unknownOption,
  unknownChoice,
  wrongArguments,
  hiddenFunction,
];

export function hintFor(
  { code, messageText, start = 0, length = 0 }: Diagnostic,
  { program, cell }: Omit<CellProgram, "earlier">,
  libraryNames: readonly string[],
): string | undefined {
  const message = ts.flattenDiagnosticMessageText(messageText, "\n");
  const slip = {
    code,
    message,
    node: nodeAt(cell, start, start + length),
    checker: program.getTypeChecker(),
    libraryNames,
  };
  return HINTS.map((hint) => hint(slip)).find(Boolean);
}

/** Advice for a line that has a syntax error. */
export function syntaxHintFor(line: string): string | undefined {
  if (!/^\s*%%?[a-z]/.test(line)) return undefined;
  return "The magics are %time, %%time and !command. Each starts a line, outside any block.";
}
