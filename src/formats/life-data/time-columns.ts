import { InputError } from "../../core/errors.js";
import { isMissing, isSequence, roughValue } from "./cells.js";
import type { Meaning } from "./headers.js";
import { option } from "./options.js";
import { type ColumnPool, hasNumbers, isTally, theOne } from "./pool.js";
import { statusLook } from "./status.js";
import { type Column, named } from "./table.js";

/** Finds a column of times, the two ends of intervals, or lists of failure and survivor times. */
export function findTimes(pool: ColumnPool): void {
  const { layout } = pool;
  const [unsupported] = pool.free("unsupported").filter(({ cells }) => cells.some((cell) => !isMissing(cell)));
  if (unsupported && !layout.left && !layout.right) {
    throw new InputError(
      `${named(unsupported)} cannot be taken into account; give inspections as columns left and right, ` +
        `or set ${option("timeColumn")} to ignore it`,
    );
  }
  const times = pool.free("time", "failureTimes", "survivorTimes").filter(hasNumbers);
  if (findInterval(pool, times)) return;
  const unknown = pool.free(undefined).filter((column) => hasNumbers(column) && statusLook(column) !== "flags");
  const others = unknown.filter(({ header, cells }) => header !== "" || !isSequence(cells));
  const vague = pool.free("maybeTime", "end", "right").filter(hasNumbers);
  if (findLists(pool, times, [...vague, ...others])) return;
  const unnumbered = others.filter(({ cells }) => !isSequence(cells));
  const misfilled = pool.free("time", "failureTimes");
  const lone = pool.table.columns.length === 1 ? pool.free() : [];
  const time = theOne("time", times, vague, misfilled, unnumbered, others, lone);
  // Beside `Load`, a column headed `N` or `Failures` is as likely to hold the times.
  const hasRival =
    !time?.meaning &&
    pool.free("maybeCount", "failures").some((column) => !statusLook(column) && !isSequence(column.cells));
  if (!time || time.meaning === "label" || time.meaning === "count" || hasRival || isCalendarYear(time)) {
    throw new InputError(`none of ${named(pool.table.columns)} is known as a time; set ${option("timeColumn")}`);
  }
  if (time.header && !time.meaning) pool.table.assumptions.push(`The times are taken from ${named(time)}.`);
  layout.time = time;
}

function isCalendarYear({ name, cells }: Column): boolean {
  return /^year$/i.test(name) && cells.every((cell) => roughValue(cell) >= 1900);
}

function findInterval(pool: ColumnPool, times: Column[]): boolean {
  const { layout } = pool;
  const isChosen = Boolean(layout.left ?? layout.right);
  const [lefts, rights] = [pool.free("left", "lastSeen", "start"), pool.free("right", "end")];
  const isInspection = lefts.some(({ meaning }) => meaning === "lastSeen") && rights.length === 0;
  const left = layout.left ?? theOne("left", lefts.filter(hasNumbers), lefts);
  const right = layout.right ?? theOne("right", isInspection ? times : rights);
  if (isChosen && !(left && right)) throw new InputError(`set ${option(left ? "rightColumn" : "leftColumn")} too`);
  if (!left || !right || !(isChosen || [left, right].some(hasNumbers))) return false;
  if (!isChosen) {
    if (isInspection && !hasNumbers(left)) return false;
    const settle = `set ${option("leftColumn")} and ${option("rightColumn")}`;
    if (left.meaning === "start" && times.length > 0) return false;
    if (!isInspection && times.length > 0) {
      throw new InputError(
        `the times could be ${named(times)} or the intervals ${named([left, right])}; ` +
          `set ${option("timeColumn")}, or ${settle}`,
      );
    }
    if (left.meaning === "start" && pool.free("count", "maybeCount", "failures").length === 0) {
      throw new InputError(
        `${named([left, right])} could be periods in service, which need a column of their lengths, ` +
          `or inspections either side of a failure; for those, ${settle}`,
      );
    }
  }
  Object.assign(layout, { left, right });
  return true;
}

function findLists(pool: ColumnPool, times: Column[], otherNumbers: Column[]): boolean {
  if (pool.layout.status || times.some(({ meaning }) => meaning === "time")) return false;
  // Under a bare `Failures`, numbers are times only if nothing else can be.
  const bare = (...meanings: Meaning[]) =>
    pool.free(...meanings).filter((column) => otherNumbers.length === 0 && !statusLook(column));
  const failures = [...pool.free("failureTimes"), ...bare("failures", "failed")];
  const survivors = [...pool.free("survivorTimes"), ...bare("survivors", "censored")];
  const isOneColumn = failures.length + survivors.length === 1;
  if (failures.length > 1 || survivors.length > 1 || failures.length + survivors.length === 0) return false;
  if (isOneColumn && (pool.free().some(statusLook) || failures[0]?.meaning === "failureTimes")) return false;
  // Beside `Failure time`, small whole numbers are more likely codes or counts.
  const earliest = times[0]?.cells.reduce(
    (least: number, cell) => Math.min(least, roughValue(cell) || Infinity),
    Infinity,
  );
  const isCoded = (column: Column) =>
    isTally(column) &&
    (column.cells.some((cell) => roughValue(cell) <= 1) || column.cells.every((cell) => roughValue(cell) < earliest));
  if (times.length === 1 && [...failures, ...survivors].some((each) => !times.includes(each) && isCoded(each)))
    return false;
  Object.assign(pool.layout, { failures: failures[0], survivors: survivors[0] });
  return true;
}
