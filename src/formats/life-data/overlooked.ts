// What is passed over may hold the survivors or the counts, and a fit without them is wrong with no sign of it.
// So whatever could hold them is refused until the user says that it does not.
import { quote } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { isMissing, isSequence, roughValue } from "./cells.js";
import { type Meaning, meaningOf } from "./headers.js";
import { type LifeDataOptions, option } from "./options.js";
import { codesIn, statusLook } from "./status.js";
import { type Column, type Layout, named, type Table } from "./table.js";
import type { UnitCounts } from "./types.js";
import { anyOf, isUnit, wordsOf } from "./words.js";

/** A column with more different values than this is taken for names or measurements. */
const MOST_STATUSES = 6;

const SURVIVAL = anyOf(
  "suspended, suspensions?, (?:right ?)?censored, censoring, survived, survivors?, surviving, unfailed, withdrawn",
  "still (?:running|working|operating|alive|in service), (?:not|never) (?:yet )?failed, did not fail, run ?outs?",
  "no failures?, without failure, removed, zensiert",
);
/** But for denials, such as `no suspensions` and `censored: 0`. */
const TELLS_OF_SURVIVORS = new RegExp(
  `(?<!\\b(?:no|none|not|non|un|without|0) (?:\\w+ )?)\\b${SURVIVAL}\\b(?! (?:0|no|none|false)$)`,
);
const tellsOfSurvivors = (text: unknown) => typeof text === "string" && TELLS_OF_SURVIVORS.test(wordsOf(text));

const STATUS_MEANINGS: (Meaning | undefined)[] = ["status", "failed", "censored", "unclearFlag", "maybeStatus"];
const SURVIVOR_MEANINGS: (Meaning | undefined)[] = ["survivors", "survivorTimes", "censored", "unclearFlag"];
const TOTAL_MEANINGS: (Meaning | undefined)[] = ["count", "maybeCount", "atRisk"];

/** How a table was read, and what of it was not. */
interface Outcome {
  table: Table;
  layout: Layout;
  ignored: readonly Column[];
  units: UnitCounts;
}

export function checkNothingOverlooked(outcome: Outcome, options: LifeDataOptions): void {
  const { table, layout, ignored, units } = outcome;
  for (const column of ignored) checkOneUnit(column);
  if (options.statusColumn === undefined) {
    if (!layout.status && !layout.survivors && units.survivors === 0) checkNoStatus(table, ignored);
    checkAsides(outcome);
  }
  const counts = (options.countColumn ?? layout.count ?? layout.failures) ? undefined : ignored.find(mayBeCount);
  if (counts) refuseDoubtfulCount(counts);
}

export function refuseDoubtfulCount(column: Column): never {
  throw new InputError(
    `${named(column)} may or may not be numbers of units; set ${option("countColumn")} to it, or to "none"`,
  );
}

function checkOneUnit(column: Column): void {
  const codes = /unit|uom/i.test(column.name) ? codesIn(column) : [];
  if (codes.length > 1 && codes.every(isUnit)) {
    throw new InputError(`${named(column)} holds several units (${codes.join(", ")}); give all times in one`);
  }
}

function checkNoStatus(table: Table, ignored: readonly Column[]): void {
  const column = ignored.find(mayBeStatus);
  if (column) {
    throw new InputError(
      `${named(column)} may or may not be the status; set ${option("statusColumn")} to "none", ` +
        `or to it, with ${option("failed")} for the value that means a failure`,
    );
  }
  const remark = textsOf(table).find(tellsOfSurvivors);
  if (remark !== undefined) {
    throw new InputError(
      `the text ${quote(remark)} tells of survivors, but no row is marked as one; ` +
        `add a column of statuses, or set ${option("statusColumn")} to "none" if all units failed`,
    );
  }
}

/** Remarks and headers. A header of survivors has been read as one. */
function textsOf({ remarks = [], columns }: Table): string[] {
  return [
    ...remarks,
    ...columns.flatMap(({ header, meaning }) => (header && !SURVIVOR_MEANINGS.includes(meaning) ? header : [])),
  ];
}

function mayBeStatus(column: Column): boolean {
  const { header = "", meaning, cells } = column;
  const codes = codesIn(column);
  if ([header, ...codes].some(tellsOfSurvivors) || holdsStatusKey(cells[0])) return true;
  if (codes.length < 2) return false;
  if (statusLook(column)) return true;
  const words = wordsOf(header);
  // A failure's mode or date is filled in for failures alone. Under an unknown header, so might anything be.
  const hasGaps = cells.some(isMissing);
  if (hasGaps && (meaning === undefined || meaning === "mode" || /\bfail/.test(words))) return true;
  if (codes.length > MOST_STATUSES) return false;
  if (meaning === "maybeStatus") return true;
  const isLabel = meaning === "label" && !/\b(?:stat(?:us|e)|event|unnamed)\b/.test(words);
  if (isLabel || meaning === "mode" || (meaning === "remark" && hasGaps)) return false;
  const isWordOrDigit = (code: string) => Number.isNaN(Number(code)) || /^-?\d$/.test(code);
  return codes.length < cells.length && codes.every(isWordOrDigit);
}

/** As in `{ time: 5, outcome: { failed: false } }`. */
function holdsStatusKey(cell: unknown): boolean {
  return typeof cell === "object" && Object.keys(cell ?? {}).some((key) => STATUS_MEANINGS.includes(meaningOf(key)));
}

/** Counts are mostly 1 and skip values, where the numbers of rigs or groups run 1, 2, 3. */
function mayBeCount(column: Column): boolean {
  if (column.meaning !== undefined || isSequence(column.cells)) return false;
  const values = codesIn(column).map(roughValue);
  const areCounts = values.every((value) => Number.isInteger(value) && value >= 1);
  return areCounts && values.includes(1) && values.length < column.cells.length && Math.max(...values) > values.length;
}

/** What stands beside the data, such as `"status": "S"` or `Units on test: 20`, must agree with what was read. */
function checkAsides({ table, layout, units }: Outcome): void {
  const hasStatuses = Boolean(layout.status ?? layout.survivors) || units.survivors > 0;
  const totals = [units.failures + units.survivors, table.columns[0].cells.length];
  const isAtOdds = ([key, value]: readonly [string, unknown]) => {
    const meaning = meaningOf(key);
    if (typeof value === "number" && TOTAL_MEANINGS.includes(meaning)) return !totals.includes(value);
    if (typeof value === "number" && SURVIVOR_MEANINGS.includes(meaning) && meaning !== "survivorTimes") {
      return value !== units.survivors;
    }
    if (hasStatuses) return Array.isArray(value) && value.length > 0 && tellsOfSurvivors(key);
    if (meaning === "failures" || meaning === "failed") return value !== units.failures;
    const mayBeTimes =
      key === "horizon" || (meaning === undefined && Array.isArray(value) && typeof value[0] === "number");
    return mayBeTimes || [...STATUS_MEANINGS, ...SURVIVOR_MEANINGS].includes(meaning) || tellsOfSurvivors(value);
  };
  const [key, value] = [...(table.asides ?? []), ...textsOf(table).flatMap(countStatedIn)].find(isAtOdds) ?? [];
  if (key === undefined) return;
  throw new InputError(
    `${quote(key)} (${quote(value)}) stands beside the data, and may tell of survivors or counts that are not in it; ` +
      `give each time its own status and count, or set ${option("statusColumn")} to "none" to ignore it`,
  );
}

/** A number from 1900 to 2099 in a title is taken for a year. */
function countStatedIn(remark: string): [key: string, count: number][] {
  const [, key, count] =
    /^[#%/ ]*(\p{L}[\p{L} .]{0,40}?) ?[:=,; ] ?(?!(?:19|20)\d\d$)(\d+)$/u.exec(remark.slice(0, 100)) ?? [];
  return key && [...TOTAL_MEANINGS, "survivors", "censored"].includes(meaningOf(key)) ? [[key, Number(count)]] : [];
}
