import { quote } from "../core/checks.js";
import { InputError, LimitError } from "../core/errors.js";
import { placeOf } from "./text.js";

const MAX_DEPTH = 1000;
/** Parsed, a few bytes of text become tens of bytes, so the size of a file is no bound on memory. */
const MAX_VALUES = 25_000_000;
const MAX_CONTAINERS = 10_000_000;

type Locator = (offset: number) => string;

const COMPLAINTS: Record<string, string> = {
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected a closing }",
  CloseBracketExpected: "expected a closing ]",
  EndOfFileExpected: "expected the end of the file",
  InvalidCommentToken: "JSON has no comments",
  UnexpectedEndOfString: "the text has no closing quote",
  UnexpectedEndOfNumber: "the number is incomplete",
  InvalidUnicode: "the text has a bad \\u escape",
  InvalidEscapeCharacter: "the text has a bad escape; write a backslash as \\\\",
  InvalidCharacter: "the text has a control character; write a tab as \\t",
};

/** Strict JSON. Errors name line and column, and a key given twice is one, since either value may be the one meant. */
export async function parseJson(text: string, firstLine = 1): Promise<unknown> {
  if (text.trim() === "") throw new InputError("the file is empty");
  const place = (offset: number) => placeOf(text, offset, firstLine);
  const repeated = scan(text, place);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    await throwFirstFault(text, place);
    throw new InputError(`the file is not JSON: ${(error as Error).message}`);
  }
  if (repeated) throw new InputError(`${place(repeated.offset)}: the key ${quote(repeated.key)} is given twice`);
  return value;
}

/** The values of a text with one on each line, or nothing if it is not laid out so. */
export async function parseJsonLines(text: string): Promise<unknown[] | undefined> {
  if (!/^\s*[[{].*[}\]][ \t]*[\r\n]\s*[[{]/.test(text)) return undefined;
  scan(text, (offset) => placeOf(text, offset));
  const values: unknown[] = [];
  for (const [i, line] of text.split(/\r\n?|\n/).entries()) if (line.trim()) values.push(await parseJson(line, i + 1));
  return values;
}

/** Bounds the depth and size, and finds a repeated key. Good files are thus read without loading a parser. */
function scan(text: string, place: Locator): { key: string; offset: number } | undefined {
  const open: (Set<string> | undefined)[] = [];
  let repeated: { key: string; offset: number } | undefined;
  let textStart = 0;
  let textEnd = 0;
  let commas = 0;
  let containers = 0;
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === '"') {
      textStart = i++;
      while (i < text.length && text[i] !== '"') i += text[i] === "\\" ? 2 : 1;
      textEnd = i;
    } else if (character === "{" || character === "[") {
      if (++containers > MAX_CONTAINERS)
        throw new LimitError(`the JSON has more than ${MAX_CONTAINERS} lists and objects`);
      if (open.push(character === "{" ? new Set() : undefined) <= MAX_DEPTH) continue;
      throw new LimitError(`${place(i)}: the JSON nests more than ${MAX_DEPTH} deep`);
    } else if (character === "}" || character === "]") open.pop();
    else if (character === "," && ++commas >= MAX_VALUES)
      throw new LimitError(`the JSON has more than ${MAX_VALUES} values`);
    else if (character === ":" && textEnd > textStart) {
      const key = withoutEscapes(text.slice(textStart + 1, textEnd));
      if (open.at(-1)?.has(key)) repeated ??= { key, offset: textStart };
      open.at(-1)?.add(key);
      textEnd = textStart;
    }
  }
  return repeated;
}

function withoutEscapes(key: string): string {
  try {
    return key.includes("\\") ? JSON.parse(`"${key}"`) : key;
  } catch {
    return key;
  }
}

/** What `JSON.parse` says of a fault depends on the release of Node, and often lacks the place. */
async function throwFirstFault(text: string, place: Locator): Promise<void> {
  const { visit, printParseErrorCode } = await import("jsonc-parser");
  const onError = (code: number, offset: number, length: number): never => {
    const found = text.slice(offset, offset + length);
    if (/^[}\]]$/.test(found) && text.slice(0, offset).trimEnd().endsWith(",")) {
      throw new InputError(`${place(offset)}: JSON allows no comma before ${found}`);
    }
    const hint = /^['‘’“”]/.test(found) ? "text goes in straight double quotes" : "this is not JSON";
    const complaint = COMPLAINTS[printParseErrorCode(code)] ?? hint;
    throw new InputError(
      `${place(offset)}: ${complaint}, found ${found === "" ? "the end of the file" : quote(found)}`,
    );
  };
  visit(text, { onError }, { disallowComments: true });
}
