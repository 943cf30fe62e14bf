// A fit without the survivors, the counts or the ages at entry is wrong, with no sign of it. So a column that could
// hold them is refused until the user says that it does not. Whatever else could change the answer is warned of.
import { isSequence, roughValue } from "../cells/numbers.js";
import { has, isMissing, isUnit, wordsOf } from "../cells/words.js";
import { type Column, hasGaps, hasRepeats, isWhole, looksLikeStatus, MOST_CODES } from "../columns/column.js";
import { isLabel, isTime, meaningOf } from "../columns/headers.js";
import { advice, refusal } from "../options.js";
import { doubtfulCount } from "../roles/pool.js";
import { named, type Reading } from "../table/table.js";
import { meansStatus, tellsOfSurvivors } from "./texts.js";

/** A column with more different values than this is taken for names or measurements. */
const MOST_STATUSES = 6;
const ROWS_COMPARED = 200;
const BEGINNING = has(`start\\w*, begin, from, since, initial, prior, first, enrol\\w*, entered, install\\w*, burn ?in,
  watched, monitor\\w*, (?:t|time) ?0`);

/** What a column may be, and what to say of such columns. A column is named once, in the first that applies. */
const WARNINGS: [applies: (column: Column, reading: Reading) => unknown, message: string][] = [
  [
    namesUnitsTwice,
    advice`the same unit stands on more than one row, and each row is fitted as a new unit. For the histories of repaired units, use fitRepairs (meantime repairs).`,
  ],
  [
    ({ meaning, codes }) => meaning === "stress" && codes.length > 1,
    advice`the levels are pooled in one fit. For an accelerated test, set {stress}.`,
  ],
  [
    ({ meaning }) => meaning === "unsupported",
    "right truncation, and censoring that has a column of its own, are not taken into account.",
  ],
  [mayBeEntry, advice`these may be ages at late entry, which are not taken into account; {entryColumn} does that.`],
  [isRivalDate, advice`these dates are not used. If lives run from or to them, set {startColumn} and {timeColumn}.`],
  [
    ({ meaning, hasNumbers }) => hasNumbers && isTime(meaning) && meaning !== "otherTime",
    advice`these may be the times too; {timeColumn} chooses.`,
  ],
  [
    mayBeCount,
    advice`these whole numbers are not used. If they are numbers of units, set {countColumn}; if levels of a stress, {stress}.`,
  ],
  [
    ({ meaning, codes }) => meaning === "mode" && codes.filter(Boolean).length > 1,
    advice`the modes are pooled in one fit; {modeColumn} fits each by itself.`,
  ],
  [
    hasLevels,
    advice`the groups are pooled in one fit. Fit them apart if they differ; set {stress} for a stress, or use fitRepairs (meantime repairs) for units that were repaired.`,
  ],
];

/** Refuses an unused column that is likely to change the answer, and warns of those that might. */
export function checkLeftoverColumns(reading: Reading): void {
  const { table, ignored, options } = reading;
  for (const column of ignored) refuseIfLikely(column, reading);
  const found = ignored.map((column) => WARNINGS.findIndex(([applies]) => applies(column, reading)));
  for (const [i, [, message]] of WARNINGS.entries()) {
    const columns = named(ignored.filter((_, at) => found[at] === i));
    // The options that the messages name are those of a fit to lifetimes.
    const said = options.ofRepairs ? "this is not used, so the units are pooled whatever it says." : message;
    if (columns) table.warnings.push(`In ${columns}, ${said}`);
  }
}

function refuseIfLikely(column: Column, reading: Reading): void {
  const { layout, options, data } = reading;
  const { name, meaning, codes } = column;
  if (/unit|uom/i.test(name) && codes.length > 1 && codes.every(isUnit)) {
    throw refusal`${named(column)} holds several units (${codes.join(", ")}); give all times in one`;
  }
  const isVoid = codes.every((code) => isMissing(code) || /^inf/i.test(code));
  if (meaning === "unsupported" && !isVoid && !(options.timeColumn ?? options.leftColumn)) {
    throw refusal`${named(column)} cannot be taken into account; give inspections as columns left and right, or set
      {timeColumn} to ignore it`;
  }
  const hasNoStatus = !options.statusColumn && !layout.status && !layout.survivors && data.reading.survivors === 0;
  if (hasNoStatus && layout.time?.meaning !== "failedOn" && mayBeStatus(column)) {
    throw refusal`${named(column)} may or may not be the status; set {statusColumn} to "none", or to it, with {failed}
      for the value that means a failure`;
  }
  const isNamedAsEntry = meaning === "entry" || BEGINNING.test(wordsOf(name));
  if ((isNamedAsEntry || codes.includes("0")) && mayBeEntry(column, reading)) {
    throw refusal`${named(column)} may or may not be ages at late entry; set {entryColumn} to it, or to "none"`;
  }
  if (mayBeCount(column, reading) && (meaning === "failures" || looksLikeCounts(column))) throw doubtfulCount(column);
}

function mayBeStatus(column: Column): boolean {
  const { header = "", meaning, cells, codes } = column;
  // As in `{ time: 5, outcome: { failed: false } }`.
  const holdsStatusKey =
    typeof cells[0] === "object" &&
    Object.keys(cells[0] ?? {})
      .map(meaningOf)
      .some(meansStatus);
  if ([column.holds === "dates" ? "" : header, ...codes].some(tellsOfSurvivors) || holdsStatusKey) return true;
  if (codes.length < 2 || looksLikeStatus(column)) return codes.length > 1;
  const words = wordsOf(header);
  // A failure's mode or cost is filled in for failures alone. Under an unknown header, so might anything be.
  const isOfFailures = !meaning || /^(?:mode|quantity|otherTime|endedOn)$/.test(meaning) || /\bfail/.test(words);
  if (isOfFailures && hasGaps(column)) return true;
  if (codes.length > MOST_STATUSES || meaning === "maybeStatus") return codes.length <= MOST_STATUSES;
  const isKnown = isLabel(meaning)
    ? !/\b(?:stat(?:us|e)|event|unnamed)\b/.test(words)
    : meaning === "mode" || meaning === "stress";
  if (isKnown || column.holds === "dates" || areTags(column) || (meaning === "remark" && hasGaps(column))) return false;
  return codes.length < cells.length && codes.every((code) => Number.isNaN(Number(code)) || /^-?\d$/.test(code));
}

/** Ages at entry never pass their own unit's time. That tells only if the name hints at it, or they pass other times. */
function mayBeEntry(column: Column, { layout, options, ignored, data, rows }: Reading): boolean {
  const { name, meaning, cells, hasNumbers } = column;
  const isPeriod = meaning === "start" && ignored.some((other) => other.meaning === "end");
  if (!hasNumbers || options.entryColumn || layout.entry || isPeriod || isSequence(cells)) return false;
  if (meaning && !/^(?:entry|start|left|\w*[tT]ime)$/.test(meaning)) return false;
  const ages = rows.map((row) => roughValue(cells[row]) || 0);
  const isBelow = (age: number, i: number) => age >= 0 && age <= (data.left[i] || data.right[i]);
  if (!ages.every(isBelow) || !ages.some((age, i) => age > 0 && age < data.right[i])) return false;
  const sample = ages.slice(0, ROWS_COMPARED);
  const passes = sample.flatMap((age) => sample.filter((_, i) => !isBelow(age, i))).length / sample.length;
  return (
    meaning === "entry" ||
    BEGINNING.test(wordsOf(name)) ||
    (passes > 2 && meaning !== "otherTime" && !looksLikeStatus(column))
  );
}

function mayBeCount(column: Column, { layout, options }: Reading): boolean {
  const { meaning, codes, cells, hasNumbers, holds } = column;
  if (options.countColumn || layout.count || layout.failures || (meaning && meaning !== "failures")) return false;
  const least = Math.min(...codes.map(Number));
  const isSmall = least >= 0 && least <= 20 && !hasGaps(column);
  return hasNumbers && holds !== "flags" && isSmall && isWhole(column) && !isSequence(cells);
}

/** Counts recur and skip values, or are mostly 1, where the numbers of rigs or groups run 1, 2, 3 in even shares. */
function looksLikeCounts({ codes, cells }: Column): boolean {
  const [most, ones] = [Math.max(...codes.map(Number)), cells.filter((cell) => roughValue(cell) === 1).length];
  const areMostlyOne = most > 2 && ones > Math.max(cells.length / 2, 4);
  return ones > 0 && !codes.includes("0") && codes.length < cells.length && (most > codes.length || areMostlyOne);
}

/** Such as `P-101`. */
const areTags = ({ meaning, codes }: Column) =>
  !meaning && codes.every((code) => /^\p{L}[\p{L} ]*\d[\w ]*$/u.test(code));

function namesUnitsTwice(column: Column, { options }: Reading): boolean {
  const namesUnits =
    (column.meaning === "unit" && !column.codes.every(isUnit)) || (areTags(column) && column.codes.length > 2);
  return namesUnits && !options.ofRepairs && hasRepeats(column);
}

/** One date beside a time can make no other life. */
function isRivalDate({ holds, meaning }: Column, { table }: Reading): boolean {
  return (
    holds === "dates" && meaning !== "otherDate" && table.columns.filter((each) => each.holds === "dates").length > 1
  );
}

function hasLevels({ codes, cells, meaning, holds }: Column): boolean {
  const levels = codes.filter((code) => !isMissing(code)).length;
  return (
    levels > 1 && codes.length < MOST_CODES && 2 * levels <= cells.length && meaning !== "remark" && holds !== "dates"
  );
}
