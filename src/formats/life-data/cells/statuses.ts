import { quote } from "../../../core/checks.js";
import { isNumeric, roughValue } from "./numbers.js";
import { is, isMissing, textOf, wordsOf } from "./words.js";

/** What a status says of a unit at its time. */
export type Status = "failed" | "survived" | "failedBefore" | "failedWithin";

/** Words that statisticians use for a survivor, and for nothing else. */
export const CENSORED = "(?:right ?)?censored, suspended, suspension, survivor, unfailed, zensiert, censurado";
const FAILED = `f, fail, failed, failure, event, dead, death, died, broken, exact, observed, uncensored, not censored,
  breakdown, corrective, ausfall, ausgefallen, defekt, defaillance, defaillant, panne, fall[oa], fallado`;
const SURVIVED = `s, c, rc, susp, suspend, cens, censor, right, survived, surviving, ok, pass, passed, run ?out, active,
  (?:still )?(?:running|working|operating|operational|alive|in service|in use|in operation), not failed, no failure,
  withdrawn, prevent(?:at)?ive(?: \\w+)?, intakt, in betrieb, censure, suspendu, suspendido, en service`;

/** Words that mean the same under any header. */
const WORDS: [Status, RegExp][] = [
  ["failed", is(FAILED)],
  ["survived", is(CENSORED, SURVIVED)],
  ["failedBefore", is("left, lc, left ?censored")],
  ["failedWithin", is("interval, ic, interval ?censored")],
];
const YES = is("1, true, t, yes, y, wahr, ja, vrai, oui, verdadero, si");
const NO = is("0, false, no, n, falsch, nein, faux, non, falso");

/** A cell in the form in which values are compared: `1.0` is `1`, and `Right-Censored` is `right censored`. */
export function codeOf(cell: unknown): string {
  const value = roughValue(cell);
  if (!Number.isNaN(value)) return String(value);
  // Marks beside a digit matter: `−1` and `(1)` are not 1.
  if (typeof cell === "string" && !/\p{L}/u.test(cell)) return cell.normalize("NFKC").replace("−", "-");
  if (typeof cell === "string" || typeof cell === "boolean") return wordsOf(String(cell).toLowerCase());
  return isMissing(cell) ? "" : textOf([cell]) || quote(cell);
}

export const statusOfWord = (code: string): Status | undefined => WORDS.find(([, words]) => words.test(code))?.[0];
export const truthOf = (code: string): boolean | undefined => YES.test(code) || (NO.test(code) ? false : undefined);

/** In a repair log, words that would be doubtful elsewhere. A start at age 0 says as little as a survivor there. */
export function eventOfWord(code: string): Status | undefined {
  if (/^(?:repair(?:ed)?|replace(?:d|ment)?|report|action|fault)$/.test(code)) return "failed";
  return /^(?:start|end|end of .*|retired)$/.test(code) ? "survived" : undefined;
}

export function isStatusWord(cell: unknown): boolean {
  if (typeof cell !== "string") return typeof cell === "boolean";
  return !isNumeric(cell) && (statusOfWord(codeOf(cell)) ?? truthOf(codeOf(cell))) !== undefined;
}

/** The values that the `failed` option names. */
export function failedCodes(failed: unknown): string[] {
  return (typeof failed === "string" ? failed.split(",").map((code) => code.trim()) : [failed].flat()).map(codeOf);
}
