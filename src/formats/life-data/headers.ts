import { anyOf, isUnit, UNITS, wordsOf } from "./words.js";

/** What a header says of its column. The cells have the last word: `failures` may be times, counts or flags. */
export type Meaning =
  | "time"
  | "maybeTime"
  | "failureTimes"
  | "survivorTimes"
  | "left"
  | "right"
  | "lastSeen"
  | "start"
  | "end"
  | "status"
  | "failed"
  | "censored"
  | "unclearFlag"
  | "failures"
  | "survivors"
  | "count"
  | "maybeCount"
  | "doubtfulCount"
  | "runningTotal"
  | "maybeStatus"
  | "mode"
  | "atRisk"
  | "unsupported"
  | "remark"
  | "label";

const TIME = anyOf(
  "times?, life, lives, life(?:time|span|length)s?, ages?, durations?, ttf, tbf, (?:up|run|fu|surv)time",
  "hours, hrs, days, weeks, months, years, minutes, seconds, k?cycles, revolutions, operations, actuations",
  "miles, mileage, km, kilomet(?:er|re)s, distance, odometer",
  "\\w*zeit(?:en)?, \\w*dauer, \\w*stunden, zyklen, tage, temps, duree, heures, jours, tiempo, duracion, horas, dias",
  "tempo, durata, tijd, tid",
);
const FAILED = anyOf(
  "fail, failed, failure, events?, dead, death, died, broken, observed, uncensored",
  "ausfall, ausgefallen, defaillance, panne, fall[oa]",
);
const FAILURES = anyOf("fails, failures, deaths, ausfalle, defaillances, pannes, fall[oa]s");
const CENSORED = anyOf("(?:right ?)?censored, suspended, suspension, survivor, unfailed, zensiert, censurado");
const WORKING = anyOf(CENSORED, "survived, surviving, running, working, alive, ok, passed, not failed, no failure");
const SURVIVORS = anyOf("suspensions, survivors, censorings, withdrawals, withdrawn");
const STATUS = anyOf("status, zustand, statut, etat, estado, stato");
const NUMBER = anyOf("number, num, no, nr, n, #, count, qty, quantity");
const COUNT = anyOf(
  "counts?, cnt, qty, quantity, freq, frequency, occurrences, multiplicity, anzahl, haufigkeit, quantite, cantidad, effectif",
);
const BOUND = anyOf(TIME, UNITS, "t, bound, limit, end, endpoint, interval, inspection, of");
const FILLER = anyOf(
  STATUS,
  "is, has, was, still, unit, flag, indicator, ind, observed, occurred, y n, yes no, 0 1, 1 0",
);

/** What a unit is and where it ran, which says nothing of how it ended. */
const DESCRIPTION = anyOf(
  "name, batch, lot, group, model, make, brand, supplier, vendor, manufacturer, material, size, design, version",
  "site, plant, location, region, line, rig, machine, station, position, shift, operator, fitter, customer",
);

const has = (words: string) => new RegExp(`(?:^| )${words}(?: |$)`);
const hasBoth = (one: string, other: string) => new RegExp(`^(?=.*\\b${one}\\b)(?=.*\\b${other}\\b)`);
const only = (words: string, beside?: string) =>
  new RegExp(beside ? `^(?:${beside} ){0,3}${words}(?: ${beside}){0,3}$` : `^${words}$`);
const numberOf = (words: string) => new RegExp(`^(?:${NUMBER} (?:of )?(?:units )?${words}|${words} (?:count|qty))$`);

/** The first rule that matches holds. */
const RULES: [RegExp, Meaning][] = [
  [has(anyOf("date, datum, fecha, timestamp, stamp, id, serial, index, unnamed, ln, log, log10")), "label"],
  [has(anyOf("truncat\\w*, entry (?:time|age), (?:left|interval) censored")), "unsupported"],
  [only(anyOf("entry, tl, tr")), "unsupported"],
  [has("last (?:inspected|inspection|ok|good|seen|working)"), "lastSeen"],
  [only(anyOf("left, lower, low, lo, l, xl"), BOUND), "left"],
  [only(anyOf("right, upper, high, hi, r, u, xr"), BOUND), "right"],
  [only(anyOf("start, from, begin, von"), BOUND), "start"],
  [only(anyOf("end, to, stop, bis"), BOUND), "end"],
  [only(anyOf("cens, censor, censoring, c, censure, censura, zensur"), anyOf(FILLER, "code, type")), "unclearFlag"],
  [only(WORKING, FILLER), "censored"],
  [only(FAILED, FILLER), "failed"],
  [new RegExp(`\\b${STATUS}$`), "status"],
  [new RegExp(`^(?=.*\\b${TIME}\\b)(?=.*\\bfail)(?=.*\\b(?:censor|suspen))`), "time"],
  [hasBoth(TIME, anyOf(CENSORED, SURVIVORS, "censor, censoring, without failure")), "survivorTimes"],
  [hasBoth(TIME, anyOf(FAILED, FAILURES)), "failureTimes"],
  [has(TIME), "time"],
  [has(anyOf("at risk, n risk, remaining, tested, on test, inspected")), "atRisk"],
  [only(FAILURES), "failures"],
  [numberOf(anyOf(FAILED, FAILURES)), "failures"],
  [only(SURVIVORS), "survivors"],
  [numberOf(anyOf(WORKING, SURVIVORS, "censor")), "survivors"],
  [hasBoth(FAILED, WORKING), "status"],
  [has(anyOf(STATUS, "f (?:or )?s")), "status"],
  [only(anyOf("state, delta")), "status"],
  [only(COUNT, anyOf("unit, units, item, items, of")), "count"],
  [only(`${NUMBER} (?:of )?(?:in state|in group|units|items|parts|specimens|samples|observations)`), "count"],
  [only(anyOf("n, number, num, units, nombre")), "maybeCount"],
  [only(anyOf("weights?, wt, w, (?:number|no|num) of .*, (?:group|batch|lot|sample) size")), "doubtfulCount"],
  [has("cum(?:ulative)?"), "runningTotal"],
  [only(anyOf("result, outcome, code, indicator, flag, condition, disposition, ergebnis"), "test"), "maybeStatus"],
  [has(anyOf("mode, cause, reason")), "mode"],
  [only(anyOf(UNITS, "t, x, values?, data")), "maybeTime"],
  [
    only(anyOf("no, nr, #, sn, s n, row, rank, obs, unit, item, part, sample, specimen, .* (?:no|nr|number|#)")),
    "label",
  ],
  [only(DESCRIPTION, anyOf("test, unit, name, type, code, of")), "label"],
  [only(anyOf("notes?, comments?, remarks?")), "remark"],
];

const BRACKETS = /[([][^()[\]]*[)\]]/g;

export function meaningOf(header: string): Meaning | undefined {
  const words = wordsOf(header.replace(BRACKETS, " "));
  // `Failure (h)` is a time, and so is `Usage [km]`.
  const hasUnit = header.match(BRACKETS)?.some(isUnit);
  const label = hasUnit ? `${words} time`.trim() : words;
  return RULES.find(([pattern]) => pattern.test(label))?.[1];
}

export function isTime(meaning: Meaning | undefined): boolean {
  return meaning === "time" || meaning === "failureTimes" || meaning === "maybeTime";
}
