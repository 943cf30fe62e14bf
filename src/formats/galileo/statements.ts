import { quote } from "../../core/checks.js";
import { InputError, LimitError } from "../../core/errors.js";
import { MEGABYTE } from "../files.js";

const MOST_CHARACTERS = 20 * MEGABYTE;
const MOST_STATEMENTS = 500_000;

/** A name, a keyword, or with a `value` an attribute such as `lambda=0.5`. */
export interface Word {
  text: string;
  isQuoted: boolean;
  value?: string;
  line: number;
}

export function reject({ line }: { line: number }, cause: string): never {
  throw new InputError(`line ${line}: ${cause}`);
}

/** Blanks, a comment, a quoted name, `pand<=` or `por<=`, a mark, or a bare word. Every character starts one of them. */
const TOKEN = /(\s+|\/\/[^\r\n]*|\/\*[\s\S]*?(?:\*\/|$))|"([^"\r\n]*)("?)|(p(?:and|or)<=|[;=]|[^\s";=/]+|\/)/gi;

/** The words of each statement. */
export function splitStatements(text: string): Word[][] {
  if (text.length > MOST_CHARACTERS)
    throw new LimitError(`a Galileo file may have at most ${MOST_CHARACTERS / MEGABYTE} MB`);
  const statements: Word[][] = [];
  let words: Word[] = [];
  let awaitsValue: Word | undefined;
  for (const word of wordsOf(text)) {
    const mark = word.isQuoted ? undefined : word.text;
    if (awaitsValue) {
      if (mark === ";" || mark === "=") reject(awaitsValue, `${quote(awaitsValue.text)} has no value after its =`);
      awaitsValue.value = word.text;
      awaitsValue = undefined;
    } else if (mark === "=") {
      awaitsValue = words.at(-1);
      if (!awaitsValue || awaitsValue.value !== undefined) reject(word, "an = has no attribute before it");
    } else if (mark !== ";") words.push(word);
    else if (words.length > 0) {
      if (statements.push(words) > MOST_STATEMENTS) {
        throw new LimitError(`line ${word.line}: a Galileo file may have at most ${MOST_STATEMENTS} statements`);
      }
      words = [];
    }
  }
  if (words.length > 0) reject(words[0], "the file ends before this statement's ;");
  return statements;
}

function* wordsOf(text: string): Generator<Word> {
  let line = 1;
  for (const [, blank, name, closingQuote, bare] of text.matchAll(TOKEN)) {
    if (blank !== undefined) {
      if (blank.startsWith("/*") && !blank.endsWith("*/")) reject({ line }, "this comment is never closed");
      line += blank.match(/\r\n?|\n/g)?.length ?? 0;
    } else if (name === undefined) yield { text: bare, isQuoted: false, line };
    else if (closingQuote && name !== "") yield { text: name, isQuoted: true, line };
    else reject({ line }, closingQuote ? "a name is empty" : "a name has no closing quote");
  }
}

/** A number from `least` to `most`, as the file must write it. */
export function numberIn(word: Word, written: string, what: string, [least, most] = [0, Number.MAX_VALUE]): number {
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(written) ? Number(written) : Number.NaN;
  if (value >= least && value <= most) return value;
  const range = most < Number.MAX_VALUE ? `from ${least} to ${most}` : `of ${least} or more`;
  return reject(word, `${what} must be a number ${range}, got ${quote(written)}`);
}

export function countIn(word: Word, written: string, what: string, range: [number, number]): number {
  const value = numberIn(word, written, what, range);
  return Number.isInteger(value) ? value : reject(word, `${what} must be a whole number, got ${quote(written)}`);
}
