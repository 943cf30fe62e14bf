import { isSequence, roughValue } from "../cells/numbers.js";
import { type Column, isWhole, looksLikeStatus, means } from "../columns/column.js";
import { advice, refusal } from "../options.js";
import { named } from "../table/table.js";
import { findDates } from "./dates.js";
import { type ColumnPool, theOne } from "./pool.js";

/** Finds a column of times, the dates that lives lie between, the ends of intervals, or two lists of times. */
export function findTimes(pool: ColumnPool): void {
  const { layout, table } = pool;
  const clear = pool.numeric("time", "failureTimes", "survivorTimes");
  const qualified = pool.numeric("someTime").filter(isNoCalendarYear);
  if (findDates(pool, clear, qualified) || layout.time) return;
  const times = clear.length > 0 ? clear : qualified;
  const vague = pool.numeric("maybeTime", "end", "right");
  const isMeasure = ({ holds, header, cells }: Column) => holds !== "flags" && (header !== "" || !isSequence(cells));
  const others = pool.numeric(undefined, "stress", "otherTime", "quantity").filter(isMeasure);
  if (findInterval(pool, times) || findLists(pool, times, vague.length + others.length > 0)) return;
  const dates = pool.free().filter(({ holds }) => holds === "dates");
  const misfilled = pool.free("time", "someTime", "failureTimes").filter((each) => !each.hasNumbers && !dates[0]);
  const lone = pool.free().filter((column) => table.columns.length === 1 && !means(column, "label", "unit", "count"));
  layout.time =
    theOne("time", times, vague.filter(isNoCalendarYear), misfilled, lone) ?? findUnnamed(pool, others, dates);
}

/** With no name to go by, the evidence is that nothing else in the table could be the life. */
function findUnnamed(pool: ColumnPool, numbers: Column[], dates: Column[]): Column {
  const unnumbered = numbers.filter(({ cells }) => !isSequence(cells));
  const time = theOne("time", pool.numeric("otherTime"), unnumbered, numbers);
  const isRival = (column: Column) => !looksLikeStatus(column) && !isSequence(column.cells);
  // Beside `Load`, a column headed `N` or `Failures` is as likely to hold the times.
  const hasRival = time?.meaning !== "otherTime" && pool.free("maybeCount", "failures").some(isRival);
  const isOtherThing = time?.meaning && (means(time, "quantity") || dates.some((date) => means(date, "installed")));
  if (!time || hasRival || isOtherThing) {
    const between = dates.length > 0 ? advice`, and {startColumn} for lives that run from one date to another` : "";
    throw refusal`none of ${named(pool.table.columns)} is known as a time; set {timeColumn}${between}`;
  }
  pool.warn`The times are taken from ${named(time)}, which is not named as a life; {timeColumn} settles it.`;
  return time;
}

function isNoCalendarYear({ name, codes }: Column): boolean {
  return !/year|yr/i.test(name) || codes.some((code) => code !== "" && !(Number(code) >= 1900));
}

function findInterval(pool: ColumnPool, times: Column[]): boolean {
  const { layout } = pool;
  const isChosen = Boolean(layout.left ?? layout.right);
  const lefts = pool.free("left", "lastSeen", "start").filter(({ holds }) => holds !== "dates");
  const rights = pool.free("right", "end");
  const isInspection = lefts.some(({ meaning }) => meaning === "lastSeen") && rights.length === 0;
  const left = layout.left ?? theOne("left", pool.numeric("left", "lastSeen", "start"), lefts);
  const right = layout.right ?? (left && theOne("right", isInspection ? times : rights));
  if (isChosen && !(left && right)) throw left ? refusal`set {rightColumn} too` : refusal`set {leftColumn} too`;
  if (!left || !right) return false;
  if (!isChosen) {
    if (!left.hasNumbers && (isInspection || !right.hasNumbers)) return false;
    const length = roughValue(right.cells[0]) - roughValue(left.cells[0]);
    const isLength = ({ meaning, cells }: Column) =>
      meaning !== "someTime" || Math.abs(roughValue(cells[0]) - length) < 1;
    if (left.meaning === "start" && times.some(isLength)) return false;
    if (!isInspection && times.length > 0 && left.meaning !== "start") {
      throw refusal`the times could be ${named(times)} or the intervals ${named(left, right)}; set {timeColumn}, or set
        {leftColumn} and {rightColumn}`;
    }
    if (left.meaning === "start" && (times.length > 0 || pool.free("count", "maybeCount", "failures").length === 0)) {
      throw refusal`${named(left, right)} could be periods in service (set {startColumn}), ages at late entry and at the
        end (set {entryColumn}), or inspections either side of a failure (set {leftColumn} and {rightColumn})`;
    }
  }
  Object.assign(layout, { left, right });
  return true;
}

function findLists(pool: ColumnPool, times: Column[], hasOthers: boolean): boolean {
  if (pool.layout.status || times.some(({ meaning }) => meaning === "time" || meaning === "someTime")) return false;
  // Under a bare `Failures`, numbers are times only if nothing else can be.
  const isBare = (column: Column) => !hasOthers && !looksLikeStatus(column);
  const failures = [...pool.free("failureTimes"), ...pool.free("failures", "failed").filter(isBare)];
  const survivors = [...pool.free("survivorTimes"), ...pool.free("survivors", "censored").filter(isBare)];
  const lists = [...failures, ...survivors];
  if (failures.length > 1 || survivors.length > 1 || lists.length === 0) return false;
  if (lists.length === 1 && (pool.free().some(looksLikeStatus) || lists[0].meaning === "failureTimes")) return false;
  // Beside `Failure time`, small whole numbers are more likely codes or counts.
  const earliest = times[0]?.cells.map(roughValue).reduce((least, time) => Math.min(least, time || least), Infinity);
  const areSmall = (values: number[]) => values.some((each) => each <= 1) || values.every((each) => each < earliest);
  const isCoded = (list: Column) => !times.includes(list) && isWhole(list) && areSmall(list.cells.map(roughValue));
  if (times.length === 1 && lists.some(isCoded)) return false;
  Object.assign(pool.layout, { failures: failures[0], survivors: survivors[0] });
  return true;
}
