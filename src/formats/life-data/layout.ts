import { quote } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { isMissing, isNumeric, isSequence, roughValue } from "./cells.js";
import type { Meaning } from "./headers.js";
import { type LifeDataOptions, option } from "./options.js";
import { codesIn, failedCodes, statusLook } from "./status.js";
import { type Column, type Layout, named, type Table } from "./table.js";
import { wordsOf } from "./words.js";

export const CHOSEN_ROLES = ["time", "status", "count", "left", "right"] as const;
type ChosenRole = (typeof CHOSEN_ROLES)[number];

const hasNumbers = ({ cells }: Column) => cells.some((cell) => isNumeric(cell) && !isMissing(cell));
const isTally = ({ cells }: Column) => cells.every((cell) => isMissing(cell) || Number.isInteger(roughValue(cell)));

/** Gives columns their roles by the options, the headers and the cells, in that order, or says why it cannot. */
export function layoutByName(table: Table, options: LifeDataOptions): Layout {
  return new Roles(table, options).assign();
}

class Roles {
  private readonly layout: Layout = {};

  constructor(
    private readonly table: Table,
    private readonly options: LifeDataOptions,
  ) {}

  assign(): Layout {
    const { layout, options } = this;
    for (const role of CHOSEN_ROLES) {
      const choice = options[`${role}Column`];
      const isNone = choice === "none" && (role === "status" || role === "count");
      if (choice !== undefined && !isNone) this.choose(role, choice);
    }
    if (layout.time && (layout.left || layout.right)) {
      throw new InputError(`give ${option("timeColumn")}, or the two ends of an interval, not both`);
    }
    if (!layout.time && !this.findTimes()) return layout;
    if (options.countColumn === undefined) this.findCount();
    if (options.statusColumn === undefined && !this.findTallies()) this.findStatus();
    return layout;
  }

  /** The columns that have no role yet, and one of these meanings if any are given. */
  private free(...meanings: (Meaning | undefined)[]): Column[] {
    const taken = Object.values(this.layout);
    const isWanted = (column: Column) => meanings.length === 0 || meanings.includes(column.meaning);
    return this.table.columns.filter((column) => isWanted(column) && !taken.includes(column));
  }

  private one(role: ChosenRole, candidates: Column[]): Column | undefined {
    if (candidates.length <= 1) return candidates[0];
    throw new InputError(`the ${role} could be any of ${named(candidates)}; set ${option(`${role}Column`)}`);
  }

  private choose(role: ChosenRole, choice: string | number): void {
    const { columns } = this.table;
    const exact = columns.filter(({ header }) => header === choice);
    const alike = columns.filter(
      ({ header }) => typeof choice === "string" && wordsOf(header ?? "") === wordsOf(choice),
    );
    const matches = exact.length > 0 ? exact : alike;
    const column = matches[0] ?? columns[Number(choice) - 1];
    const subject = `${option(`${role}Column`)} names ${quote(choice)}`;
    if (!column) throw new InputError(`${subject}, but the columns are ${named(columns)}`);
    if (matches.length > 1) throw new InputError(`${subject}, which heads several columns; give the column's number`);
    if (!this.free().includes(column)) throw new InputError(`${subject}, which another option names too`);
    this.layout[role] = column;
  }

  /** False if the times stand in lists of failures and survivors, which need nothing more. */
  private findTimes(): boolean {
    const { layout } = this;
    const [unsupported] = this.free("unsupported").filter(({ cells }) => cells.some((cell) => !isMissing(cell)));
    if (unsupported && !layout.left && !layout.right) {
      throw new InputError(
        `${named(unsupported)} cannot be taken into account; give inspections as columns left and right, ` +
          `or set ${option("timeColumn")} to ignore it`,
      );
    }
    const times = this.free("time", "failureTimes", "survivorTimes").filter(hasNumbers);
    if (this.findInterval(times)) return true;
    const unknown = this.free(undefined).filter((column) => hasNumbers(column) && statusLook(column) !== "flags");
    const others = unknown.filter(({ header, cells }) => header !== "" || !isSequence(cells));
    const vague = this.free("maybeTime", "end", "right").filter(hasNumbers);
    if (this.findLists(times, [...vague, ...others])) return false;
    const unnumbered = others.filter(({ cells }) => !isSequence(cells));
    const misfilled = this.free("time", "failureTimes");
    const tiers = [times, vague, misfilled, unnumbered, others, this.table.columns.length === 1 ? this.free() : []];
    const time = this.one("time", tiers.find((tier) => tier.length > 0) ?? []);
    if (!time || time.meaning === "label" || time.meaning === "count") {
      throw new InputError(`none of ${named(this.table.columns)} is known as a time; set ${option("timeColumn")}`);
    }
    if (time.header && !time.meaning) this.table.assumptions.push(`The times are taken from ${named(time)}.`);
    layout.time = time;
    return true;
  }

  private findInterval(times: Column[]): boolean {
    const { layout } = this;
    const isChosen = Boolean(layout.left ?? layout.right);
    const [lefts, rights] = [this.free("left", "lastSeen", "start"), this.free("right", "end")];
    const isInspection = lefts.some(({ meaning }) => meaning === "lastSeen") && rights.length === 0;
    const left =
      layout.left ?? this.one("left", lefts.filter(hasNumbers).length > 0 ? lefts.filter(hasNumbers) : lefts);
    const right = layout.right ?? this.one("right", isInspection ? times : rights);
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
      if (left.meaning === "start" && this.free("count", "maybeCount", "failures").length === 0) {
        throw new InputError(
          `${named([left, right])} could be periods in service, which need a column of their lengths, ` +
            `or inspections either side of a failure; for those, ${settle}`,
        );
      }
    }
    Object.assign(layout, { left, right });
    return true;
  }

  private findLists(times: Column[], otherNumbers: Column[]): boolean {
    if (this.layout.status || times.some(({ meaning }) => meaning === "time")) return false;
    // Under a bare `Failures`, numbers are times only if nothing else can be.
    const bare = (...meanings: Meaning[]) =>
      this.free(...meanings).filter((column) => otherNumbers.length === 0 && !statusLook(column));
    const failures = [...this.free("failureTimes"), ...bare("failures", "failed")];
    const survivors = [...this.free("survivorTimes"), ...bare("survivors", "censored")];
    const isOneColumn = failures.length + survivors.length === 1;
    if (failures.length > 1 || survivors.length > 1 || failures.length + survivors.length === 0) return false;
    if (isOneColumn && (this.free().some(statusLook) || failures[0]?.meaning === "failureTimes")) return false;
    // Beside `Failure time`, a column with a small whole number in every row is more likely a code or a count.
    const isCoded = (column: Column) => isTally(column) && column.cells.some((cell) => roughValue(cell) <= 1);
    if (times.length === 1 && [...failures, ...survivors].some((each) => !times.includes(each) && isCoded(each)))
      return false;
    Object.assign(this.layout, { failures: failures[0], survivors: survivors[0] });
    if (this.options.countColumn === undefined) this.findCount();
    return true;
  }

  private findCount(): void {
    const vague = this.free("maybeCount", "weight").filter((column) => hasNumbers(column) && !isSequence(column.cells));
    const plain = this.free("count");
    const count = this.one("count", plain.length > 0 ? plain : vague.filter(isTally));
    if (!count) return;
    const values = count.meaning === "count" ? [] : count.cells.map(roughValue);
    const mayBeLabels = values.length > 2 && !values.includes(1) && new Set(values).size === values.length;
    if (count.meaning === "weight" || (mayBeLabels && this.layout.time && wordsOf(count.name) !== "n")) {
      throw new InputError(
        `${named(count)} may or may not be numbers of units; set ${option("countColumn")} to it, or to "none"`,
      );
    }
    this.layout.count = count;
  }

  /** A life table: how many failed, and how many were withdrawn, at each time. */
  private findTallies(): boolean {
    const { layout, options } = this;
    const [failures] = this.free("failures", "failed").filter(isTally);
    const [survivors] = this.free("survivors", "censored").filter(isTally);
    if (!failures || options.failed !== undefined || this.free("status").some(statusLook)) return false;
    if (!survivors && failures.meaning === "failed") return false;
    const settle = `set ${option("statusColumn")} or ${option("countColumn")} to the one meant`;
    if (!survivors && layout.time && statusLook(failures) && codesIn(failures).includes("0")) {
      throw new InputError(`a 0 in ${named(failures)} could be a survivor or no unit at all; ${settle}`);
    }
    const [rival] = [layout.count ?? [], survivors ? [] : this.free("atRisk")].flat();
    if (rival) {
      throw new InputError(
        `both ${named([failures, rival])} hold numbers of units; give a column of failures and one of suspensions, ` +
          `or ${settle}`,
      );
    }
    if (survivors) Object.assign(layout, { failures, survivors });
    else layout.count = failures;
    return true;
  }

  private findStatus(): void {
    const { failed } = this.options;
    const headed = this.free("status", "failed", "censored", "failures", "survivors", "unclearFlag");
    const unheaded = this.free().filter((column) => !headed.includes(column));
    const isMarked = (column: Column) =>
      failed === undefined ? statusLook(column) : failedCodes(failed).some((code) => codesIn(column).includes(code));
    // `State` may be a place and `C` anything, so these need cells that bear them out.
    const isVague = (column: Column) =>
      /^(?:state|delta|c)$/.test(wordsOf(column.name)) && !codesIn(column).includes("1");
    const tiers = [
      headed.filter(isMarked),
      unheaded.filter((column) => (failed === undefined ? statusLook(column) === "words" : isMarked(column))),
      headed.filter((column) => !isVague(column)),
    ];
    const status = this.one("status", tiers.find((tier) => tier.length > 0) ?? []);
    const [flags] = unheaded.filter((column) => statusLook(column) && codesIn(column).length > 1);
    if (!status && flags && this.layout.time) {
      throw new InputError(
        `${named(flags)} may or may not be the status; set ${option("statusColumn")} to "none", ` +
          `or to it, with ${option("failed")} for the value that means a failure`,
      );
    }
    if (status && !status.meaning) this.table.assumptions.push(`The status is taken from ${named(status)}.`);
    this.layout.status = status;
  }
}
