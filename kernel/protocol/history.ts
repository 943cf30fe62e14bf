import type { Content } from "./wire.js";

/** Only the running kernel's history is kept, so there is one session. */
const SESSION = 1;

interface Entry {
  line: number;
  input: string;
  output: string | null;
}

/** Whether a text fits a pattern with `*` and `?`. Each piece is placed as early as it fits, so nothing backtracks. */
function globMatcher(pattern: string): (text: string) => boolean {
  const pieces = pattern.split("*").map((piece, index, { length }) => {
    const source = piece.replace(/[\\^$.+()[\]{}|]/g, "\\$&").replaceAll("?", ".");
    return new RegExp(`${index === 0 ? "^" : ""}${source}${index === length - 1 ? "$" : ""}`, "gsu");
  });
  return (text) => {
    let position = 0;
    return pieces.every((piece) => {
      piece.lastIndex = position;
      const isFound = piece.test(text);
      position = piece.lastIndex;
      return isFound;
    });
  };
}

export class History {
  private readonly entries: Entry[] = [];

  add(entry: Entry): void {
    this.entries.push(entry);
  }

  /** The `history` of a history_reply. */
  query(request: Content): unknown[] {
    return this.select(request).map(({ line, input, output }) => [
      SESSION,
      line,
      request.output ? [input, output] : input,
    ]);
  }

  private select({ hist_access_type, session, start, stop, n, pattern, unique }: Content): Entry[] {
    if (hist_access_type === "range") {
      if (session && session !== SESSION) return [];
      return this.entries.filter(({ line }) => line >= Number(start ?? 0) && line < Number(stop ?? Infinity));
    }
    const matches = globMatcher(hist_access_type === "search" ? String(pattern ?? "*") : "*");
    const found = this.entries.filter(({ input }) => matches(input));
    const latest = new Map(found.map((entry) => [entry.input, entry]));
    const kept = unique ? found.filter((entry) => latest.get(entry.input) === entry) : found;
    return kept.slice(Math.max(0, kept.length - Number(n ?? Infinity)));
  }
}
