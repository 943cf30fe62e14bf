// A fit without the survivors, the counts or the ages at entry is wrong, with no sign of it. So a column that is likely
// to hold them is refused until the user says that it does not. Whatever else could change the answer is warned of.
import { isSequence, roughValue } from "../cells/numbers.js";
import { has, isMissing, isUnit, wordsOf } from "../cells/words.js";
import {
  type Column,
  hasGaps,
  hasRepeats,
  isWhole,
  looksLikeStatus,
  MOST_CODES,
  means,
  rowsPerValue,
} from "../columns/column.js";
import { isTime, meaningOf } from "../columns/headers.js";
import { advice, refusal } from "../options.js";
import { doubtfulCount } from "../roles/pool.js";
import { named, type Reading } from "../table/table.js";
import { STATUS_MEANINGS, tellsOfSurvivors } from "./texts.js";

/** A column with more different values than this is taken for names or measurements. */
const MOST_STATUSES = 6;
const LARGEST_SMALL_COUNT = 20;
const ROWS_COMPARED = 200;
const BEGINNING = has(`start(?:ed|ing)?, begin, from, since, initial, prior, first, enrol\\w*, entry, entered, tl,
  install\\w*, burn ?in, watched, monitor\\w*, \\w*trunc?\\w*, (?:t|time) ?0`);
const COUNTING = has("^n, count, qty, quantity, total, units, pieces, pcs, replicates, cases, how many");

const REPAIRS = "use fitRepairs (meantime repairs)";
const OTHERWISE = advice`For a stress set {stress}, and for repaired units ${REPAIRS}.`;
const WARNINGS = {
  repeats: `the same unit stands on more than one row, and each is fitted as a new unit. For repairs, ${REPAIRS}.`,
  stress: advice`the levels are pooled in one fit. For an accelerated test, set {stress}.`,
  unsupported: "right truncation, and censoring that has a column of its own, are not taken into account.",
  entry: advice`these may be ages at late entry, which are not taken into account; {entryColumn} does that.`,
  dates: advice`these dates are not used. If lives run from or to them, set {startColumn} and {timeColumn}.`,
  times: advice`these may be the times, and are not used; {timeColumn} chooses.`,
  counts: advice`these whole numbers are not used. For numbers of units set {countColumn}. ${OTHERWISE}`,
  modes: advice`the modes are pooled in one fit; {modeColumn} fits each by itself.`,
  groups: `the groups are pooled in one fit. ${OTHERWISE}`,
};

export function checkLeftoverColumns(reading: Reading): void {
  const { table, ignored, options } = reading;
  const doubts = ignored.map((column) => doubtAbout(column, reading));
  for (const [i, column] of ignored.entries()) refuseIfLikely(column, doubts[i], reading);
  for (const [doubt, warning] of Object.entries(WARNINGS)) {
    const columns = named(ignored.filter((_, i) => doubts[i] === doubt));
    // The options that the warnings name are those of a fit to lifetimes.
    const said = options.ofRepairs ? "the values differ, but all rows are pooled in one fit." : warning;
    if (columns) table.warnings.push(`In ${columns}, ${said}`);
  }
}

function doubtAbout(column: Column, reading: Reading): keyof typeof WARNINGS | undefined {
  const { meaning, codes, holds, hasNumbers } = column;
  const levels = codes.filter((code) => !isMissing(code) && !/^inf/.test(code)).length;
  const namesUnits = meaning === "unit" ? !codes.every(isUnit) : areTags(column) && levels > 2;
  if (namesUnits && !reading.options.ofRepairs && hasRepeats(column)) return "repeats";
  if (meaning === "unsupported") return levels > 0 ? "unsupported" : undefined;
  if (means(column, "stress", "mode")) return levels < 2 ? undefined : meaning === "mode" ? "modes" : "stress";
  // One date beside a time can make no other life.
  const isRivalDate =
    meaning !== "otherDate" && reading.table.columns.some((one) => one !== column && one.holds === "dates");
  if (holds === "dates") return isRivalDate ? "dates" : undefined;
  if (mayBeEntry(column, reading)) return "entry";
  const mayBeNames = levels < MOST_CODES || !hasNumbers || isWhole(column);
  const hasGroups = levels > 1 && meaning !== "remark" && mayBeNames && rowsPerValue(column) >= 2;
  if (hasGroups && meaning === "maybeTime") return "groups";
  if (hasNumbers && meaning !== "otherTime" && (isTime(meaning) || means(column, "left", "right", "lastSeen")))
    return "times";
  if (mayBeCount(column, reading)) return "counts";
  return hasGroups ? "groups" : undefined;
}

function refuseIfLikely(column: Column, doubt: string | undefined, { layout, options, data }: Reading): void {
  const { name, codes, cells } = column;
  if (/unit|uom/i.test(name) && codes.length > 1 && codes.every(isUnit)) {
    throw refusal`${named(column)} holds several units (${codes.join(", ")}); give all times in one`;
  }
  if (doubt === "unsupported" && !(options.timeColumn ?? options.leftColumn)) {
    throw refusal`${named(column)} cannot be taken into account; give inspections as columns left and right, or set
      {timeColumn} to ignore it`;
  }
  const otherwise = doubt === "groups" || doubt === "counts" ? `. ${OTHERWISE}` : "";
  const isMarked = options.statusColumn ?? layout.status ?? layout.survivors ?? layout.time?.meaning === "failedOn";
  if (!isMarked && data.reading.survivors === 0 && mayBeStatus(column)) {
    throw refusal`${named(column)} may or may not be the status; set {statusColumn} to "none", or to it, with {failed}
      for the value that means a failure${otherwise}`;
  }
  // Ages at entry matter where they reach a fair part of some life.
  const matters = () => cells.some((cell) => 20 * roughValue(cell) > data.left[data.left.length >> 1]);
  if (doubt === "entry" && (codes.includes("0") || namesBeginning(column)) && matters()) {
    throw refusal`${named(column)} may or may not be ages at late entry; set {entryColumn} to it, or to "none"`;
  }
  const isCounted = options.countColumn ?? layout.count ?? layout.failures;
  if (!isCounted && (looksLikeCounts(column) || (doubt === "counts" && means(column, "failures"))))
    throw doubtfulCount(column, otherwise);
}

function mayBeStatus(column: Column): boolean {
  const { header = "", meaning, cells, codes, holds } = column;
  // As in `{ time: 5, outcome: { failed: false } }`.
  const keys = typeof cells[0] === "object" ? Object.keys(cells[0] ?? {}) : [];
  if (keys.some((key) => STATUS_MEANINGS.includes(meaningOf(key)))) return true;
  if ([holds === "dates" ? "" : header, ...codes].some(tellsOfSurvivors)) return true;
  if (codes.length < 2 || looksLikeStatus(column)) return codes.length > 1;
  // A failure's mode or cost is filled in for failures alone. Under an unknown header, so might anything be.
  const isOfFailures = means(column, undefined, "mode", "quantity", "otherTime", "endedOn") || /fail/i.test(header);
  if (isOfFailures && hasGaps(column)) return true;
  if (codes.length > MOST_STATUSES || meaning === "maybeStatus") return codes.length <= MOST_STATUSES;
  const isLabel = means(column, "label", "unit") && !/\b(?:stat(?:us|e)|event|unnamed)\b/.test(wordsOf(header));
  if (isLabel || means(column, "mode", "stress") || holds === "dates" || areTags(column)) return false;
  const areWordsOrDigits = codes.every((code) => Number.isNaN(Number(code)) || /^-?\d$/.test(code));
  return areWordsOrDigits && codes.length < cells.length && !(meaning === "remark" && hasGaps(column));
}

/** No age at entry passes its own unit's time. That tells if the name hints at it, or they pass other times. */
function mayBeEntry(column: Column, { layout, options, ignored, data, rows }: Reading): boolean {
  const { meaning, cells, hasNumbers } = column;
  const isPeriod = meaning === "start" && ignored.some((other) => other.meaning === "end");
  if (!hasNumbers || options.entryColumn || layout.entry || isPeriod || isSequence(cells)) return false;
  if (means(column, "label", "unit", "quantity", "otherTime", "failures", "survivors")) return false;
  const ageAt = (i: number) => roughValue(cells[rows[i]]) || 0;
  const isBelow = (age: number, i: number) => age >= 0 && age <= (data.left[i] || data.right[i]);
  if (!rows.every((_, i) => isBelow(ageAt(i), i))) return false;
  if (!rows.some((_, i) => ageAt(i) > 0 && ageAt(i) < data.right[i])) return false;
  const sample = rows.slice(0, ROWS_COMPARED).map((_, i) => ageAt(i));
  const passes = sample.flatMap((age) => sample.filter((_, i) => !isBelow(age, i))).length / sample.length;
  return namesBeginning(column) || (passes > 2 && !looksLikeStatus(column));
}

const namesBeginning = ({ name, meaning }: Column) => meaning === "start" || BEGINNING.test(wordsOf(name));

function mayBeCount(column: Column, { layout, options }: Reading): boolean {
  if (!column.hasNumbers || column.holds === "flags" || isSequence(column.cells) || !isWhole(column)) return false;
  if (options.countColumn || layout.failures) return false;
  if (means(column, "survivors", "censored", "atRisk")) return true;
  const least = Math.min(...column.codes.map(Number));
  const isSmall = least >= 0 && least <= LARGEST_SMALL_COUNT;
  return !layout.count && means(column, undefined, "failures", "failed") && isSmall;
}

/** Counts recur and skip values, or are mostly 1, where the numbers of rigs or groups run 1, 2, 3 in even shares. */
function looksLikeCounts({ name, meaning, codes, cells }: Column): boolean {
  const values = codes.map(roughValue);
  if (meaning || !values.every((value) => Number.isInteger(value) && value >= 1)) return false;
  const [most, ones] = [Math.max(...values), cells.filter((cell) => roughValue(cell) === 1).length];
  const skips =
    most > codes.length && codes.length < cells.length && ones > (codes.length > MOST_CODES ? cells.length / 10 : 0);
  return (
    (COUNTING.test(wordsOf(name)) && !isSequence(cells)) || skips || (most > 2 && ones > Math.max(cells.length / 2, 4))
  );
}

/** Such as `P-101`, under an unknown header. */
function areTags({ meaning, codes }: Column): boolean {
  return !meaning && codes.every((code) => /^\p{L}[\p{L} ]*\d[\w ]*$/u.test(code));
}
