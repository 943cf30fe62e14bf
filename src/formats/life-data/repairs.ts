import { checkPositive, quote, refuse } from "../../core/checks.js";
import { withReport } from "../../display/displayable.js";
import { isList } from "../../display/values.js";
import { codeOf } from "./cells/statuses.js";
import { textOf } from "./cells/words.js";
import { type LifeDataInput, originOf } from "./convert.js";
import { describeOrigin } from "./describe.js";
import { interpret } from "./interpret.js";
import { checkLimit } from "./limits.js";
import { advice, checkOptions, REPAIR_OPTION_NAMES, type RepairHistoriesOptions, refusal } from "./options.js";
import { listOf, named, type Reading } from "./table/table.js";
import { isFields } from "./table/values.js";
import type { RepairHistories } from "./types.js";

/** Rows such as `{ unit, time, status }` in any form that `toLifeData` takes, or the units one by one. */
export type RepairHistoriesInput =
  LifeDataInput | { units: readonly { name?: string; failures: ArrayLike<number>; end: number }[] };

type Unit = RepairHistories["units"][number];

/**
 * Checks the failure histories of repaired units, and says how they were understood.
 *
 * @example
 * toRepairHistories([{ unit: "A", hours: 410, event: "repair" }, { unit: "A", hours: 900, event: "end" }])
 */
export function toRepairHistories(input: RepairHistoriesInput, options: RepairHistoriesOptions = {}): RepairHistories {
  checkOptions("toRepairHistories", options, REPAIR_OPTION_NAMES);
  return historiesIn(input, options);
}

/** `toRepairHistories` for any value, with options that have been checked. */
export function historiesIn(input: unknown, options: RepairHistoriesOptions): RepairHistories {
  const given = isFields(input) && Array.isArray(input.units) && isList(input.units[0]?.failures) && input.units;
  const { units, reading } = given
    ? { units: given.map(checkUnit), reading: originOf(input) ?? { columns: {}, ignoredColumns: [], assumptions: [] } }
    : historiesOf(interpret(input, { ...options, ofRepairs: true }));
  const { facts, notes } = describeOrigin(reading);
  const counts = { units: units.length, failures: units.reduce((sum, unit) => sum + unit.failures.length, 0) };
  const report = { title: "Repair histories", facts: { ...counts, ...facts }, notes, warnings: reading.warnings };
  return withReport({ units, reading }, () => report);
}

function checkUnit(unit: Partial<Unit> | undefined, i: number): Unit {
  if (!isList(unit?.failures)) refuse(`units[${i}].failures`, "a list of times", unit?.failures);
  const failures = Array.from(unit.failures, (time) => checkPositive(`a failure of units[${i}]`, time));
  const [last, end] = [failures.sort((a, b) => a - b).at(-1) ?? 0, checkPositive(`units[${i}].end`, unit.end)];
  if (end < last) refuse(`units[${i}].end`, `at least its last failure, ${last}`, end);
  return { name: String(unit.name ?? i + 1), failures, end };
}

/** Each row was read as a lifetime. A failure joins its unit's list, and a survivor is the end of the unit's record. */
function gather({ table, layout, data, rows }: Reading): (Unit & { row: number })[] {
  const { time, start, unit: names } = layout;
  checkLimit("rows", data.reading.failures);
  const areGaps = time && /between|tbf|gap|inter.?arrival|since.(?:last|prev)/i.test(time.name);
  if (areGaps) data.reading.assumptions.push(`${named(time)} is taken as the time since the unit's row before.`);
  const units = new Map<string, Unit & { row: number }>();
  for (const [i, row] of rows.entries()) {
    const fault = (cause: string) => refusal`${table.placeOf(row)}: ${cause}`;
    const name = names ? textOf([names.cells[row]]) : "1";
    if (name === "") throw fault(`${named(names)} is empty; name the unit`);
    const unit = units.get(name) ?? { name, failures: [], end: 0, row };
    units.set(name, unit);
    const startsAgain = start && codeOf(start.cells[row]) !== codeOf(start.cells[unit.row]);
    if (startsAgain)
      throw fault(`${quote(name)} has a second start in ${named(start)}; give each row the unit's first`);
    const age = data.left[i] + (areGaps ? (unit.failures.at(-1) ?? 0) : 0);
    if (data.right[i] === data.left[i]) for (let n = data.counts[i]; n > 0; n--) unit.failures.push(age);
    else if (data.right[i] < Infinity) throw fault("a repair needs one time above 0");
    else if (unit.end === 0) Object.assign(unit, { end: age, row });
    else throw fault(advice`the record of ${quote(name)} ends twice; check {unitColumn} and {failed}`);
  }
  return [...units.values()];
}

function historiesOf(reading: Reading): RepairHistories {
  const gathered = gather(reading);
  const { failures, survivors, leftCensored, intervalCensored, warnings = [], ...origin } = reading.data.reading;
  const isOrdered = (times: number[], sign: number) => times.every((time, i) => !(sign * (time - times[i - 1]) < 0));
  if (gathered.some(({ failures, end }) => end === 0 && !isOrdered(failures, 1) && !isOrdered(failures, -1))) {
    warnings.push(advice`The times are out of order, and are taken as each unit's total operating time. If they are
      the times between failures, head their column "time between failures".`);
  }
  const open: string[] = [];
  const units = gathered.map(({ name, failures, end: stated, row }) => {
    const [last, end] = [failures.sort((a, b) => a - b).at(-1) ?? 0, stated || reading.recordEndAt?.(row)];
    if (!end) open.push(name);
    if (!end || end >= last) return { name, failures, end: end || last };
    throw refusal`${reading.table.placeOf(row)}: the record of ${quote(name)} ends at ${end}, before its failure at
      ${last}; give each row the unit's total operating time`;
  });
  if (open.length > 0) warnings.push(`A unit with no end of record ends at its last failure: ${listOf(open, quote)}.`);
  return { units, reading: { ...origin, ...(warnings.length > 0 && { warnings }) } };
}
