const LONGEST_LABEL = 200;

/** A cell without the spaces, invisible marks and spreadsheet quoting round it. */
export function tidy(cell: unknown): unknown {
  if (typeof cell === "bigint") return Number(cell);
  if (typeof cell !== "string" || /^[\w./-]*$/.test(cell)) return cell;
  const text = cell.replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, "").trim();
  return (/^(?:=?"([^"]*)"|'([^']*)'?)$/.exec(text)?.slice(1).join("") ?? text).trim();
}

export const isBlank = (cell: unknown): boolean => cell === "" || cell === null || cell === undefined;

/** Blank, or one of the ways to write that there is no value. */
export function isMissing(cell: unknown): boolean {
  if (typeof cell !== "string") return isBlank(cell) || Number.isNaN(cell);
  return /^(?:|n\/?a|na[nt]|null|none|\\n|<na>|[-–—.*?])$/i.test(cell);
}

/** The end of an interval that has none. */
export const isOpenEnded = (cell: unknown): boolean =>
  isMissing(cell) || /^\+?(?:inf|infinity|∞)$/i.test(textOf([cell]));

/** Cells as one text. */
export function textOf(cells: readonly unknown[]): string {
  const plain = cells.map((cell) => (cell instanceof Date ? cell.toJSON()?.replace("T00:00:00.000Z", "") : cell));
  const isText = (cell: unknown) => typeof cell === "string" || typeof cell === "number";
  return plain.filter(isText).join(" ").trim();
}

/** A label as lower-case words without accents: `timeToFailure`, `TIME_TO_FAILURE` and `Time to failure` are alike. */
export function wordsOf(label: string): string {
  const plain = label.slice(0, LONGEST_LABEL).normalize("NFKD").replace(/\p{M}/gu, "");
  const spaced = plain.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").replace(/[^\p{L}\p{N}#]+/gu, " ");
  return spaced.toLowerCase().trim();
}

/** A pattern for any of these words or phrases, which are given with commas between them. */
export const anyOf = (...lists: string[]): string => `(?:${lists.join(", ").split(/,\s+/).join("|")})`;
export const has = (...lists: string[]): RegExp => new RegExp(`(?:^| )${anyOf(...lists)}(?= |$)`);
export const is = (...lists: string[]): RegExp => new RegExp(`^${anyOf(...lists)}$`);

export const MULTIPLE = "(?:k|kilo|m|mega|giga|milli|micro)?";
export const UNITS = anyOf(`h, d, days?, wks?, weeks?, months?, yrs?, years?, mins?, minutes?, secs?, ms, km, mi, std,
  ${MULTIPLE}(?:hrs?|hours?|seconds?|cycles?|miles?|revs?|revolutions), kilomet(?:er|re)s?, stunden, tage, heures,
  jours, horas, dias`);

const UNIT = is(UNITS);
export const isUnit = (text: string): boolean => UNIT.test(wordsOf(text));
