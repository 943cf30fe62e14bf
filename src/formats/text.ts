import { isUtf8 } from "node:buffer";
import { quote } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { readBytes } from "./files.js";

const SNIFFED_BYTES = 4096;

/** Starts of files that are not text, and what to call them. */
const SIGNATURES = [
  ["PK\x03\x04", "a zip archive or an Office file"],
  ["\xd0\xcf\x11\xe0", "an old or password-protected Office file"],
  ["\x1f\x8b", "compressed with gzip"],
  ["%PDF-", "a PDF"],
];

const BYTE_ORDER_MARKS = [
  ["\xff\xfe\0\0", "utf-32le"],
  ["\0\0\xfe\xff", "utf-32be"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
  ["\xef\xbb\xbf", "utf-8"],
];

/** Text, and the encoding that it was read in if that had to be guessed. */
export interface Decoded {
  text: string;
  guessedEncoding?: string;
}

/** A file's text. As with `readBytes`, errors leave the file's name to `inFile`. */
export async function readText(path: string, maxBytes: number): Promise<string> {
  return (await decode(await readBytes(path, maxBytes))).text;
}

/** Three letters in a row that are not ASCII: rare in a Western language, and the rule in Cyrillic, Greek or Chinese. */
const NOT_WESTERN = /[^\0-\x7f]{3}/;

/** A model file's text. Its names are the user's own, so a guess at their encoding comes with a warning. */
export async function readModelText(path: string, maxBytes: number): Promise<{ text: string; warnings: string[] }> {
  const { text, guessedEncoding } = await decode(await readBytes(path, maxBytes));
  if (!guessedEncoding) return { text, warnings: [] };
  const garbled = text.search(NOT_WESTERN);
  if (garbled >= 0) {
    throw new InputError(
      `${placeOf(text, garbled)}: the text is not UTF-8, and its encoding cannot be told; save the file as UTF-8`,
    );
  }
  const warning = `The model's file is not UTF-8, so it was read as ${guessedEncoding}. If a name looks wrong, save the file as UTF-8.`;
  return { text, warnings: [warning] };
}

/** Decodes by the byte-order mark, else `encoding`, else the bytes' pattern or an XML declaration, else Windows-1252. */
export async function decode(bytes: Buffer, encoding?: string): Promise<Decoded> {
  const start = bytes.toString("latin1", 0, SNIFFED_BYTES);
  const kind = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
  if (kind) throw new InputError(`the file is ${kind}, not text`);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  const known = marked ?? encoding ?? wideEncoding(start) ?? declaredEncoding(start);
  const isUnicode = (known === undefined || /^utf-?8$/i.test(known)) && isUtf8(bytes);
  const decoded = isUnicode ? bytes.toString() : await convert(bytes, known ?? "windows-1252");
  // Joined files repeat the mark, and DOS tools end a file with Ctrl-Z.
  const text = decoded.replace(/^\ufeff+/, "").slice(0, decoded.endsWith("\x1a") ? -1 : undefined);
  if (text.includes("\0")) throw new InputError("the file is binary, not text");
  if (!isUnicode && known !== undefined && text.includes("\ufffd")) {
    throw new InputError(`${placeOf(text, text.indexOf("\ufffd"))}: the text is not valid ${known}`);
  }
  return isUnicode || known ? { text } : { text, guessedEncoding: "Windows-1252" };
}

/** UTF-16 without a mark shows in the zero byte that goes with each Latin character. */
function wideEncoding(start: string): string | undefined {
  const zeros = [0, 0];
  for (let i = 0; i < start.length; i++) if (start[i] === "\0") zeros[i % 2]++;
  if (Math.max(...zeros) <= start.length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function declaredEncoding(start: string): string | undefined {
  const name = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)["']/.exec(start)?.[1];
  // A declaration that can be read a byte at a time is not in UTF-16, whatever it says.
  return name === undefined || /^utf-?(16|32)/i.test(name) ? undefined : name;
}

/** Node's own TextDecoder reads Windows-1252 as Latin-1 in some releases, and lacks UTF-32. */
async function convert(bytes: Buffer, encoding: string): Promise<string> {
  const { default: iconv } = await import("iconv-lite");
  if (!iconv.encodingExists(encoding)) throw new InputError(`the encoding ${quote(encoding)} is not known`);
  return iconv.decode(bytes, encoding);
}

/** `line 3, column 14` for an offset in a text. */
export function placeOf(text: string, offset: number, firstLine = 1): string {
  let line = firstLine;
  let lineStart = 0;
  for (const end of text.slice(0, offset).matchAll(/\r\n?|\n/g)) {
    line++;
    lineStart = end.index + end[0].length;
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}
