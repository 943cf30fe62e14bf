import { CENSORED } from "../cells/statuses.js";
import { anyOf, has, is, isUnit, MULTIPLE, UNITS, wordsOf } from "../cells/words.js";

const TIME = `times?, life, lives, life(?:time|span|length)s?, ages?, durations?, ttf, tbf, (?:up|run|fu|surv)time, km,
  ${MULTIPLE}(?:hours|hrs|seconds|cycles|revs|revolutions|miles), days, weeks, months, years, minutes, operations,
  actuations, mileage, kilomet(?:er|re)s, distance, odometer, \\w*zeit(?:en)?, \\w*dauer, \\w*stunden, zyklen, tage,
  temps, duree, heures, jours, tiempo, duracion, horas, dias, tempo, durata, tijd, tid, cycle count, landings, flights`;
const OF_LIFE = `in, of, at, to, on, the, de, total, cum(?:ulative)?, accumulated, elapsed, operat\\w+, run(?:ning)?,
  service, use, usage, test, flight, engine, meter, survival, follow up, exit, removal, since, new, millions`;
const NOT_OF_LIFE = `down, outage, (?<!(?:at|between|since|before|last) )repairs?, labou?r, wait\\w*, lead, response,
  delay, restor\\w+, stoppage, lost, per, rated, design, warranty, \\w*charge, reparatur\\w*, stillstand\\w*`;
const FAILED = `fail, failed, failure, events?, dead, death, died, broken?, observed, uncensored, ausfall, ausgefallen,
  defaillance, panne, fall[oa]`;
const FAILURES = "fails, failures, deaths, ausfalle, defaillances, pannes, fall[oa]s";
const WORKING = `${CENSORED}, survived, surviving, running, working, alive, ok, passed, not failed, no failure`;
const SURVIVORS = "suspensions, survivors, censorings, withdrawals, withdrawn";
const STATUS = anyOf("status, zustand, statut, etat, estado, stato");
const NUMBER = anyOf("number, num, no, nr, n, #, count, qty, quantity");
const COUNT = `counts?, cnt, qty, quantity, freq, frequency, occurrences, multiplicity, anzahl, haufigkeit, quantite,
  cantidad, effectif`;
const SHIPPED = "units, ship(?:ped|ments?), sold, sales, produced, installed, delivered, volume, population";
const BOUND = [TIME, UNITS, "t, bound, limit, end, endpoint, interval, inspection, of"];
const FILLER = `${STATUS}, is, has, was, still, unit, flag, indicator, ind, observed, occurred, y n, yes no, 0 1, 1 0`;
const UNIT = `unit, asset, tag, equipment, system, machine, engine, pump, vehicle, truck, aircraft, plane, device, vin,
  computer, turbine, compressor, motor, transformer, specimen, subject, sn, s n`;
/** What a unit is and where it ran, which says nothing of how it ended. */
const DESCRIPTION = `name, batch, lot, group, model, make, brand, supplier, vendor, manufacturer, material, size,
  design, version, site, plant, location, region, line, rig, station, position, shift, operator, fitter, customer,
  sex, gender, priority, severity, grade`;
const STRESS = `stress, temp\\w*, celsius, kelvin, fahrenheit, deg ?[cf], \\w*volt\\w*, kv, humidity, rh, load,
  pressure, strain, [kmg]pa, k?psi, ksi, \\w*newtons, amps?, amplitude, vibration, rpm, spannung`;

// The rules share small patterns, since large ones are slow to compile.
const known = new Map<string, RegExp>();
const wordsIn = (list: string) => known.get(list) ?? (known.set(list, new RegExp(has(list), "g")).get(list) as RegExp);
const hasAll = (name: string, lists: string[]) => lists.every((list) => name.search(wordsIn(list)) >= 0);
const without = (name: string, lists: string[]) => lists.reduce((rest, list) => rest.replace(wordsIn(list), " "), name);
/** A word from each list. */
const all = (...lists: string[]) => ({ test: (name: string) => hasAll(name, lists) });
/** A word from the first list, and none but those of the lists. */
const only = (...lists: string[]) => ({
  test: (name: string) => hasAll(name, [lists[0]]) && !without(name, lists).trim(),
});
const numberOf = (...lists: string[]) =>
  `${NUMBER} (?:of )?(?:units )?${anyOf(...lists)}, ${anyOf(...lists)} (?:count|qty)`;

/** What a header says of its column. The first rule that matches holds, and the cells have the last word. */
const RULES = [
  ["label", has("date, datum, fecha, timestamp, stamp, index, unnamed, ln, log, log10")],
  ["label", all("id, serial", `${DESCRIPTION}, order, wo, ticket, event, record, part`)],
  ["unit", has("id, serial")],
  ["unsupported", has("^tr$, right trunc?\\w*, trunc?\\w* (?:right|upper), (?:left|interval) censored")],
  ["entry", has("(?:left|l)? ?trunc?(?:at\\w*|time)?, entry (?:time|age), (?:late|delayed|at) entry")],
  ["entry", only("entry, tl", ...BOUND)],
  ["lastSeen", has("last (?:inspected|inspection|ok|good|seen|working)")],
  ["left", only("left, lower, low, lo, l, xl", ...BOUND)],
  ["right", only("right, upper, high, hi, r, u, xr", ...BOUND)],
  ["start", only("start, from, begin, von", ...BOUND)],
  ["start", all(TIME, "(?:at|when) (?:start|install|purchas|acqui|enrol|first (?:seen|obs))\\w*, initial, prior")],
  ["end", only("end, to, stop, bis, ^exit$", ...BOUND)],
  ["unclearFlag", only("cens, censor, censoring, c, censure, censura, zensur", `${FILLER}, code, type`)],
  ["censored", only(WORKING, FILLER)],
  ["failed", only(FAILED, FILLER)],
  ["status", has(`${STATUS}$`)],
  ["otherTime", has("downtime, mttr, ttr")],
  ["otherTime", all(TIME, NOT_OF_LIFE)],
  ["time", all(TIME, "fail\\w*", "(?:censor|suspen)\\w*")],
  ["survivorTimes", all(TIME, `${CENSORED}, ${SURVIVORS}, censor, censoring, without failure`)],
  ["failureTimes", all(TIME, `${FAILED}, ${FAILURES}`)],
  // Beside a time, an age is most often a patient's.
  ["someTime", is("age, survival")],
  ["time", only(TIME, OF_LIFE, UNITS)],
  ["someTime", all(TIME)],
  ["atRisk", has("at risk, n risk, remaining, tested, on test, inspected")],
  ["failures", is(FAILURES, numberOf(FAILED, FAILURES))],
  ["survivors", is(SURVIVORS, numberOf(WORKING, SURVIVORS, "censor"))],
  ["status", all(FAILED, WORKING)],
  ["status", has(STATUS, "f (?:or )?s, ^state$, ^delta$")],
  ["count", only(COUNT, "units?, items?, of")],
  ["count", is(numberOf("in state, in group, units, items, parts, specimens, samples, obs(?:ervations)?, cases"))],
  ["maybeCount", is("n, number, num, units, nombre")],
  ["doubtfulCount", is("weights?, wt, w, (?:number|no|num) of .*, (?:group|batch|lot|sample) size")],
  ["runningTotal", has("cum(?:ulative)?")],
  ["maybeStatus", only("result, outcome, code, indicator, flag, condition, disposition, ergebnis", "test")],
  ["mode", has("modes?, cause, reason")],
  ["maybeTime", is(UNITS, "t, x, values?, data")],
  ["unit", only(UNIT, "no, nr, number, #, name, code, tag")],
  ["unit", has("(?:reg|registration|tail|fleet|chassis|hull) (?:no|nr|number|#)")],
  ["label", is("no, nr, #, row, rank, obs, item, part, sample, .* (?:no|nr|number|#)")],
  ["label", only(DESCRIPTION, "test, unit, name, type, code, of")],
  ["remark", is("notes?, comments?, remarks?, description")],
  ["stress", has(STRESS)],
  ["quantity", has("price, cost, capacity, rating, kva, kw, power, diameter, year")],
] as const;

/** The same, for a column of dates. */
const DATE_RULES = [
  ["otherDate", has("warranty, due, next, planned, scheduled, order\\w*, closed, completed, restored, updated")],
  ["otherDate", all("outage, failure, repair, downtime, malfunction", "end, finish")],
  ["asOf", has("as ?(?:of|at), cut ?off, extract\\w*, export\\w*, snapshot, today, current, censor\\w*, stichtag")],
  ["asOf", all("observ\\w+, study, records?, data, follow", "end, until, to, through")],
  ["entry", all("observ\\w+, study, records?, monitor\\w+, watched", "start, from, since, began")],
  ["entry", has("entry, first seen")],
  ["lastSeen", has("last (?:\\w+ )?(?:inspect|observ|check|seen|ok|good|working|contact|read|known)\\w*")],
  ["failedOn", has(FAILED, "fault, breakdown, outage, downtime, malfunction, claim, return(?:ed)?, ausfall\\w+")],
  ["endedOn", has("(?:remov|replac|retire|decommission|uninstall|scrap|suspen|withdraw|ausbau)\\w*, depose")],
  ["installed", has("(?:install|instalac|commission|deploy|activat|energi[sz]|einbau|inbetrieb)\\w*, fitted")],
  ["endedOn", has("end(?:ed)?, ende, fin, stop(?:ped)?, exit, out, off, until, ^to$, date to")],
  ["installed", has("(?:in|into|en) ?service, start\\w*, begin\\w*, from, birth, date in, date on")],
  ["shipped", has("ship\\w*, sold, sales?, purchas\\w+, deliver\\w+")],
  ["made", has("manufactur\\w+, buil[dt], produc\\w+, made, mfg")],
] as const;

export type Meaning = (typeof RULES | typeof DATE_RULES)[number][0] | "date" | "surpyvalFlag";

const BRACKETS = /[([][^()[\]]*[)\]]/g;
const SHIPMENTS = only(`${COUNT}, ${NUMBER}, ${SHIPPED}`, "unit, of, in, service, total");

export function meaningOf(header: string): Meaning | undefined {
  const words = wordsOf(header.replace(BRACKETS, " "));
  // `Failure (h)` is a time, and so is `Usage [km]`.
  const label = header.match(BRACKETS)?.some(isUnit) ? `${words} time`.trim() : words;
  return RULES.find(([, pattern]) => pattern.test(label))?.[0];
}

export const meaningOfDates = (header: string): Meaning =>
  DATE_RULES.find(([, pattern]) => pattern.test(wordsOf(header)))?.[0] ?? "date";
export const countsShipments = (header: string): boolean => SHIPMENTS.test(wordsOf(header));
export const isTime = (meaning?: Meaning): boolean => /^(?:time|\w+Time|failureTimes)$/.test(meaning ?? "");
export const isLabel = (meaning?: Meaning): boolean => meaning === "label" || meaning === "unit";
