import { isDate } from "../cells/dates.js";
import { isSequence, roughValue } from "../cells/numbers.js";
import { eventOfWord, failedCodes } from "../cells/statuses.js";
import { wordsOf } from "../cells/words.js";
import { type Column, hasGaps, hasRepeats, isWhole, looksLikeStatus } from "../columns/column.js";
import { advice, type Request, refusal } from "../options.js";
import { named, type Roles, type Table } from "../table/table.js";
import { ColumnPool, doubtfulCount, theOne } from "./pool.js";
import { findTimes } from "./times.js";
import { assignByContent } from "./unnamed.js";

const CHOSEN_ROLES = ["unit", "time", "left", "right", "start", "status", "count", "entry", "mode"] as const;
const OPTIONAL_ROLES = ["unit", "status", "count", "entry"];

/** Gives columns their roles by the options, the headers and the cells, in that order, or says why it cannot. */
export function assignRoles(table: Table, options: Request): Roles {
  const pool = new ColumnPool(table, options);
  const { layout } = pool;
  for (const role of CHOSEN_ROLES) {
    const choice = options[`${role}Column`];
    const isNoColumn = choice === "none" ? OPTIONAL_ROLES.includes(role) : choice === "all" && role === "time";
    if (choice !== undefined && !isNoColumn) layout[role] = pool.chosen(`${role}Column`, choice);
  }
  for (const name of options.stressColumns ?? []) pool.stresses.set(name, pool.chosen("stress", name));
  if (options.asOf !== undefined && !isDate(options.asOf)) layout.asOf = pool.chosen("asOf", options.asOf);
  const isGuided = pool.free().length < table.columns.length || options.failed !== undefined;
  if (options.timeColumn === "all") {
    if (isGuided) throw refusal`{timeColumn} is "all", which leaves no column for another option`;
    pool.block = table.columns;
  } else if (isGuided || options.statusColumn || options.countColumn || table.columns[0].header !== undefined) {
    assignByName(pool);
  } else assignByContent(pool);
  if (options.failed !== undefined && !layout.status) throw refusal`{failed} needs statuses; set {statusColumn}`;
  if (options.asOf !== undefined && !layout.start) throw refusal`{asOf} needs start dates; set {startColumn}`;
  return pool;
}

function assignByName(pool: ColumnPool): void {
  const { layout, options } = pool;
  if (layout.time && (layout.left || layout.right)) throw refusal`give {timeColumn} or an interval's ends, not both`;
  if (options.ofRepairs && options.unitColumn === undefined) findUnit(pool);
  findTimes(pool);
  if (options.countColumn === undefined) findCount(pool);
  const hasTimes = layout.time ?? layout.left;
  if (hasTimes && !layout.status && !findTallies(pool) && options.statusColumn === undefined) findStatus(pool);
  if (options.countColumn === undefined && !layout.count && layout.status) findCountOfEvents(pool);
  // `Entry` may number the rows.
  const isAges = (each: Column) => (each.holds === "dates" ? layout.start : each.hasNumbers && !isSequence(each.cells));
  if (!options.entryColumn && !options.ofRepairs) layout.entry = theOne("entry", pool.free("entry").filter(isAges));
}

function findUnit(pool: ColumnPool): void {
  const names = (column: Column) => !column.hasNumbers && column.holds === "other" && !column.codes.some(eventOfWord);
  const [headed, unknown] = [pool.free("unit"), pool.free(undefined).filter(names)];
  const others = [...unknown, ...pool.free("label")].filter((column) => column.codes.length > 1 && hasRepeats(column));
  // A bare `id` may number the rows.
  const isNamed = ({ name }: Column) => wordsOf(name) !== "id";
  const unit = theOne("unit", headed.filter(hasRepeats), headed.filter(isNamed), others, headed);
  if (unit && !headed.includes(unit)) pool.warn`The units are taken from ${named(unit)}; {unitColumn} settles it.`;
  pool.layout.unit = unit;
}

function findCount(pool: ColumnPool): void {
  const isLikely = (column: Column) => isWhole(column) && !isSequence(column.cells);
  const count = theOne("count", pool.free("count"), pool.numeric("maybeCount", "doubtfulCount").filter(isLikely));
  const [totals] = pool.numeric("runningTotal").filter(isLikely);
  if (totals && !count && pool.free("failures", "failed", "status").length === 0) {
    throw refusal`${named(totals)} holds running totals; give the number at each time, or set {countColumn} to "none"`;
  }
  // Serial numbers, or the N of a fatigue test, are all different and never 1.
  const isVague = count?.meaning === "maybeCount" && pool.layout.time && count.cells.length > 2;
  if (count?.meaning === "doubtfulCount" || (isVague && !count.codes.includes("1") && !hasRepeats(count)))
    throw doubtfulCount(count);
  pool.layout.count = count;
}

/** Beside a status, `n_events` or `num_failed` counts each row's units, if the survivors have a number there too. */
function findCountOfEvents(pool: ColumnPool): void {
  const isCounts = ({ name, cells }: Column) =>
    / |^events$/.test(wordsOf(name)) && cells.every((each) => roughValue(each) >= 1);
  const count = theOne("count", pool.numeric("failures", "failed").filter(isWhole).filter(isCounts));
  if (count?.name.match(/fail/i)) pool.warn`${named(count)} is taken to count survivors too; {countColumn} settles it.`;
  pool.layout.count = count;
}

/** A life table: how many failed, and how many were withdrawn, at each time. */
function findTallies(pool: ColumnPool): boolean {
  const { layout, options } = pool;
  const [failures] = pool.free("failures", "failed").filter(isWhole);
  const [survivors] = pool.free("survivors", "censored").filter(isWhole);
  const hasStatus = options.statusColumn === undefined && pool.free("status", "surpyvalFlag").some(looksLikeStatus);
  const hasWords = options.statusColumn === undefined && pool.free("failed").some(({ holds }) => holds === "statuses");
  if (!failures || options.failed !== undefined || hasStatus || (hasWords && !survivors) || layout.start) return false;
  if (!survivors && (failures.meaning === "failed" || options.countColumn === "none")) return false;
  const settle = advice`set {statusColumn} or {countColumn} to the one meant`;
  const mayBeStatus = options.statusColumn === undefined && failures.holds === "flags" && failures.codes.includes("0");
  if (!survivors && layout.time && mayBeStatus)
    throw refusal`a 0 in ${named(failures)} could be a survivor or no unit at all; ${settle}`;
  const rival = layout.count ?? (survivors ? undefined : pool.free("atRisk")[0]);
  if (rival) {
    throw refusal`both ${named(failures, rival)} hold numbers of units; give a column of failures and one of
      suspensions, or ${settle}`;
  }
  // 1, 2, 3, 4 under `Failures` may number them.
  if (!survivors && failures.cells.length > 3 && isSequence(failures.cells)) throw doubtfulCount(failures);
  Object.assign(layout, survivors ? { failures, survivors } : { count: failures });
  return true;
}

function findStatus(pool: ColumnPool): void {
  const { layout, options, table } = pool;
  const headed = pool.free("status", "failed", "censored", "failures", "survivors", "unclearFlag", "surpyvalFlag");
  const failed = options.failed === undefined ? undefined : failedCodes(options.failed);
  const speaks = ({ holds, codes }: Column) =>
    failed?.some((code) => codes.includes(code)) ??
    (holds === "statuses" || (options.ofRepairs && codes.some(eventOfWord)));
  const isMarked = (column: Column) => speaks(column) || (!failed && column.holds === "flags");
  // `State` may be a place and `C` anything, so these need cells that bear them out.
  const isVague = ({ name, meaning, codes }: Column) =>
    /^(?:state|delta|c)$/.test(wordsOf(name)) && meaning !== "surpyvalFlag" && !codes.includes("1");
  // Where failures have a date of their own, `Open` and `Closed` under `Status` are about something else.
  const isSettled = layout.start && layout.time?.meaning === "failedOn" && hasGaps(layout.time);
  const unmarked = isSettled ? [] : headed.filter((column) => !isVague(column));
  const byGaps = layout.start ? [] : layout.mode ? [layout.mode] : pool.free("failedOn").filter(hasGaps);
  // The kind of work is the status only if nothing says so more plainly.
  const spoken = pool.free().filter(speaks);
  const plain = spoken.filter(({ codes }) => !codes.includes("corrective"));
  const status = theOne("status", headed.filter(isMarked), plain, unmarked, spoken, byGaps);
  if (status && !headed.includes(status)) table.assumptions.push(`The status is taken from ${named(status)}.`);
  layout.status = status;
}
