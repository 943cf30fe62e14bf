// IPython's `!command`, `%time` and `%%time`. They are blanked out, so that the code keeps its lines and columns.
import { completeness, parse } from "./syntax.js";

/** A call of the runtime, to be made between the statements on either side of a position. */
export interface Magic {
  position: number;
  method: "shell" | "startTiming" | "endTiming";
  args: string[];
}

export interface PlainCell {
  code: string;
  magics: Magic[];
}

const CANDIDATE = /^[ \t]*(!.+|%%time(?=\s*$)|%time(?=[ \t]))/gm;
const NEGATED_NAME = /^!\s*[\p{ID_Start}_$][\p{ID_Continue}$]*/u;
const NEGATED_KEYWORD = /^!\s*(true|false|null|await|typeof|new)\b/;
const ABSOLUTE_PATH = /^!\s*\/[\w./-]+(\s|$)/;

/** `!done` is TypeScript if there is such a variable, and `!ls` is a command if there is none. */
function isCommand(line: string, before: string, endsInKnownName: (code: string) => boolean): boolean {
  if (completeness(line).status === "invalid" || ABSOLUTE_PATH.test(line)) return true;
  const start = NEGATED_NAME.exec(line)?.[0];
  return start !== undefined && !NEGATED_KEYWORD.test(line) && !endsInKnownName(before + start);
}

/** Where the statements that begin on the rest of a line end. */
function endOfLine(code: string, position: number): number {
  const lineEnd = `${code}\n`.indexOf("\n", position);
  return parse(code).statements.findLast((statement) => statement.getStart() < lineEnd)?.end ?? lineEnd;
}

/** A magic counts at the start of a line, between top-level statements. */
export function withoutMagics(text: string, endsInKnownName: (code: string) => boolean): PlainCell {
  let code = text;
  const found: { position: number; magic: string }[] = [];
  for (const { 0: match, 1: magic, index = 0 } of text.matchAll(CANDIDATE)) {
    const position = index + match.length - magic.length;
    const before = code.slice(0, position);
    if (completeness(before).status !== "complete") continue;
    if (magic.startsWith("!") && !isCommand(magic, before, endsInKnownName)) continue;
    // The first semicolon may end the statement before, so the magic stands between the two.
    code = before + ";;".padEnd(magic.length) + code.slice(position + magic.length);
    found.push({ position: position + 1, magic });
  }
  const magics = found.flatMap(({ position, magic }): Magic[] => {
    if (magic.startsWith("!")) return [{ position, method: "shell", args: [magic.slice(1)] }];
    const end = magic === "%time" ? endOfLine(code, position) : code.length;
    return [
      { position, method: "startTiming", args: [] },
      { position: end, method: "endTiming", args: [] },
    ];
  });
  return { code, magics: magics.sort((a, b) => a.position - b.position) };
}
