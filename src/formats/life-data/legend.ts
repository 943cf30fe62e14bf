export type Status = "failed" | "survived" | "failedBefore" | "failedWithin";

/** What the texts round a table say that status digits mean. */
export interface Legend {
  /** In so many words, as in `0 = failed, 1 = censored`. */
  stated: Map<string, Status>;
  /** Perhaps: `1 - censored` may be a legend, but `Table 1 - censored data` is none. */
  hinted: Map<string, Status>;
}

const LONGEST_TEXT = 1000;
const CODE = "(?<code>\\d)";
const WORDS = "(?<words>[a-z]+(?:[ -][a-z]+)?)";
const WORD = "(?<words>(?:not )?[a-z]+)";

const patterns = (...sources: string[]) => sources.map((source) => new RegExp(source, "gi"));
const STATEMENTS = patterns(`\\b${CODE} ?= ?${WORDS}`, `\\b${WORD} ?= ?${CODE}\\b(?! ?=)`);
const HINTS = patterns(
  `\\b${CODE} ?(?:[-–:(]|->|means|denotes|indicates|for|if|is) ?${WORDS}`,
  `\\b${WORD} ?\\(${CODE}\\)`,
);

export function legendOf(texts: readonly string[], statusOf: (words: string) => Status | undefined): Legend {
  const read = (forms: RegExp[]) => {
    const meanings = new Map<string, Status>();
    const matches = texts.flatMap((text) => forms.flatMap((form) => [...text.slice(0, LONGEST_TEXT).matchAll(form)]));
    for (const { groups: { code, words } = {} } of matches) {
      const status = statusOf(words) ?? statusOf(words.split(/[ -]/)[0]);
      if (status) meanings.set(code, status);
    }
    return meanings;
  };
  const [stated, hinted] = [read(STATEMENTS), read(HINTS)];
  // Two hints together are a legend.
  return { stated: withOpposite(stated.size === 0 && hinted.size > 1 ? hinted : stated), hinted: withOpposite(hinted) };
}

/** Naming one of 0 and 1 settles the other. */
function withOpposite(meanings: Map<string, Status>): Map<string, Status> {
  const [[code, status] = []] = meanings;
  if (meanings.size !== 1 || (code !== "0" && code !== "1")) return meanings;
  return meanings.set(code === "0" ? "1" : "0", status === "survived" ? "failed" : "survived");
}
