const LONGEST_LABEL = 200;

/** A label as lower-case words without accents: `timeToFailure`, `TIME_TO_FAILURE` and `Time to failure` are alike. */
export function wordsOf(label: string): string {
  return label
    .slice(0, LONGEST_LABEL)
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}#]+/gu, " ")
    .trim();
}

/** A pattern for any of these words or phrases, which are given with commas between them. */
export function anyOf(...lists: string[]): string {
  return `(?:${lists.join(", ").split(", ").join("|")})`;
}

export const UNITS = anyOf(
  "h, hrs?, hours?, d, days?, wks?, weeks?, months?, yrs?, years?, mins?, minutes?, secs?, seconds?, ms",
  "k?cycles?, km, kilomet(?:er|re)s?, mi, miles?, revs?, revolutions, std, stunden, tage, heures, jours, horas, dias",
);

const UNIT = new RegExp(`^${UNITS}$`);

export function isUnit(text: string): boolean {
  return UNIT.test(wordsOf(text));
}
