import { InputError } from "../../core/errors.js";
import { isSequence, roughValue } from "./cells.js";
import { chosenRoles, type LifeDataOptions, option } from "./options.js";
import { refuseDoubtfulCount } from "./overlooked.js";
import { ColumnPool, hasNumbers, isTally, theOne } from "./pool.js";
import { codesIn, failedCodes, statusLook } from "./status.js";
import { type Column, type Layout, named, type Table } from "./table.js";
import { findTimes } from "./time-columns.js";
import { wordsOf } from "./words.js";

/** Gives columns their roles by the options, the headers and the cells, in that order, or says why it cannot. */
export function layoutByName(table: Table, options: LifeDataOptions): Layout {
  const pool = new ColumnPool(table, options);
  const { layout } = pool;
  for (const [role, choice] of chosenRoles(options)) pool.choose(role, choice);
  if (layout.time && (layout.left || layout.right)) {
    throw new InputError(`give ${option("timeColumn")}, or the two ends of an interval, not both`);
  }
  if (!layout.time) findTimes(pool);
  const areLists = !layout.time && !layout.left;
  if (options.countColumn === undefined) findCount(pool);
  if (areLists || layout.status || findTallies(pool)) return layout;
  if (options.statusColumn === undefined) findStatus(pool);
  return layout;
}

function findCount(pool: ColumnPool): void {
  const isLikely = (column: Column) => hasNumbers(column) && isTally(column) && !isSequence(column.cells);
  const count = theOne("count", pool.free("count"), pool.free("maybeCount", "doubtfulCount").filter(isLikely));
  const [totals] = pool.free("runningTotal").filter(isLikely);
  if (totals && !count && pool.free("failures", "failed", "status").length === 0) {
    throw new InputError(
      `${named(totals)} holds running totals; give the number at each time, or set ${option("countColumn")} to "none"`,
    );
  }
  if (!count) return;
  // Serial numbers, or the N of a fatigue test, are all different and never 1.
  const values = count.meaning === "maybeCount" && pool.layout.time ? count.cells.map(roughValue) : [];
  const mayBeOther = values.length > 2 && !values.includes(1) && new Set(values).size === values.length;
  if (count.meaning === "doubtfulCount" || mayBeOther) refuseDoubtfulCount(count);
  pool.layout.count = count;
}

/** A life table: how many failed, and how many were withdrawn, at each time. */
function findTallies(pool: ColumnPool): boolean {
  const { layout, options } = pool;
  const [failures] = pool.free("failures", "failed").filter(isTally);
  const [survivors] = pool.free("survivors", "censored").filter(isTally);
  if (
    !failures ||
    options.failed !== undefined ||
    (options.statusColumn === undefined && pool.free("status").some(statusLook))
  )
    return false;
  if (!survivors && (failures.meaning === "failed" || options.countColumn === "none")) return false;
  const settle = `set ${option("statusColumn")} or ${option("countColumn")} to the one meant`;
  const mayBeStatus = options.statusColumn === undefined && statusLook(failures) && codesIn(failures).includes("0");
  if (!survivors && layout.time && mayBeStatus) {
    throw new InputError(`a 0 in ${named(failures)} could be a survivor or no unit at all; ${settle}`);
  }
  const [rival] = [layout.count ?? [], survivors ? [] : pool.free("atRisk")].flat();
  if (rival) {
    throw new InputError(
      `both ${named([failures, rival])} hold numbers of units; give a column of failures and one of suspensions, ` +
        `or ${settle}`,
    );
  }
  // 1, 2, 3, 4 under `Failures` may number them.
  if (!survivors && failures.cells.length > 3 && isSequence(failures.cells)) refuseDoubtfulCount(failures);
  if (survivors) Object.assign(layout, { failures, survivors });
  else layout.count = failures;
  return true;
}

function findStatus(pool: ColumnPool): void {
  const { failed } = pool.options;
  const headed = pool.free("status", "failed", "censored", "failures", "survivors", "unclearFlag");
  const unheaded = pool.free().filter((column) => !headed.includes(column));
  const isMarked = (column: Column) =>
    failed === undefined ? statusLook(column) : failedCodes(failed).some((code) => codesIn(column).includes(code));
  // `State` may be a place and `C` anything, so these need cells that bear them out.
  const isVague = (column: Column) =>
    /^(?:state|delta|c)$/.test(wordsOf(column.name)) && !codesIn(column).includes("1");
  const status = theOne(
    "status",
    headed.filter(isMarked),
    unheaded.filter((column) => (failed === undefined ? statusLook(column) === "words" : isMarked(column))),
    headed.filter((column) => !isVague(column)),
  );
  if (status && !headed.includes(status)) pool.table.assumptions.push(`The status is taken from ${named(status)}.`);
  pool.layout.status = status;
}
