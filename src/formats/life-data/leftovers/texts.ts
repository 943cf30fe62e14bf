import { quote } from "../../../core/checks.js";
import { anyOf, wordsOf } from "../cells/words.js";
import { type Meaning, meaningOf } from "../columns/headers.js";
import { advice, refusal } from "../options.js";
import { named, type Reading } from "../table/table.js";

const SURVIVAL = anyOf(`suspended, suspensions?, (?:right ?)?censored, censoring, survived, survivors?, surviving,
  unfailed, withdrawn, still (?:running|working|operating|alive|in service), (?:not|never) (?:yet )?failed,
  did not fail, run ?outs?, no failures?, without failure, removed, zensiert`);
/** Such as `no suspensions` and `censored: 0`. */
const [DENIED, NONE] = ["\\b(?:no|none|not|non|un|without|0) (?:\\w+ )?", " (?:0|no|none|false)$"];
const TELLING = new RegExp(`(?<!${DENIED})\\b${SURVIVAL}\\b(?!${NONE})`);
/** A number from 1900 to 2099 in a title is taken for a year. */
const STATED_COUNT = /^[#%/ ]*(\p{L}[\p{L} .]{0,40}?) ?[:=,; ] ?(?!(?:19|20)\d\d$)(\d+)$/u;

type Meanings = (Meaning | undefined)[];
export const STATUS_MEANINGS: Meanings = ["status", "failed", "censored", "unclearFlag", "maybeStatus"];
const SURVIVOR_MEANINGS: Meanings = ["survivors", "survivorTimes", "censored", "unclearFlag"];
const TOTAL_MEANINGS: Meanings = ["count", "maybeCount", "atRisk"];

export const tellsOfSurvivors = (text: unknown): boolean => typeof text === "string" && TELLING.test(wordsOf(text));

/** What stands round the data, such as `"status": "S"` or `Units on test: 20`, must agree with what was read. */
export function checkLeftoverTexts(reading: Reading): void {
  const { table, layout, options, data } = reading;
  const { failures, survivors } = data.reading;
  const hasStatuses = Boolean(layout.status ?? layout.survivors) || survivors > 0;
  noteFailures(reading, hasStatuses);
  if (options.statusColumn !== undefined) return;
  const headers = table.columns.filter(
    ({ meaning, holds }) => !SURVIVOR_MEANINGS.includes(meaning) && holds !== "dates",
  );
  const texts = [...(table.remarks ?? []), ...headers.map(({ name }) => name)];
  const remark = hasStatuses ? undefined : texts.find(tellsOfSurvivors);
  if (remark !== undefined) {
    throw refusal`the text ${quote(remark)} tells of survivors, but no row is marked as one; add a column of statuses,
      or set {statusColumn} to "none" if all units failed`;
  }
  const totals = [failures + survivors, table.columns[0].cells.length];
  const isAtOdds = ([key, value]: readonly [string, unknown]) => {
    const meaning = meaningOf(key);
    const ofSurvivors = SURVIVOR_MEANINGS.includes(meaning);
    if (typeof value === "number" && TOTAL_MEANINGS.includes(meaning)) return !totals.includes(value);
    if (typeof value === "number" && ofSurvivors && meaning !== "survivorTimes") return value !== survivors;
    if (hasStatuses) return Array.isArray(value) && value.length > 0 && tellsOfSurvivors(key);
    if (meaning === "failures" || meaning === "failed") return value !== failures;
    const mayBeTimes = key === "horizon" || (!meaning && Array.isArray(value) && typeof value[0] === "number");
    return mayBeTimes || ofSurvivors || STATUS_MEANINGS.includes(meaning) || tellsOfSurvivors(value);
  };
  const [key, value] = [...(table.asides ?? []), ...texts.flatMap(countStatedIn)].find(isAtOdds) ?? [];
  if (key === undefined) return;
  throw refusal`${quote(key)} (${quote(value)}) stands beside the data, and may tell of survivors or counts that are not
    in it; give each time its own status and count, or set {statusColumn} to "none" to ignore it`;
}

function countStatedIn(text: string): [key: string, count: number][] {
  const [, key, count] = STATED_COUNT.exec(text.slice(0, 100)) ?? [];
  return key && [...TOTAL_MEANINGS, "survivors", "censored"].includes(meaningOf(key)) ? [[key, Number(count)]] : [];
}

/** Says what was counted as a failure without being marked as one. */
function noteFailures({ table, layout, options, ignored, data }: Reading, hasStatuses: boolean): void {
  const { start, status, time } = layout;
  const { assumptions } = data.reading;
  if (start && time && time.meaning !== "failedOn" && !status && !options.statusColumn) {
    table.warnings.push(advice`Every end in ${named(time)} counts as a failure; {statusColumn} can say otherwise.`);
  } else if (!hasStatuses && !start && ignored.length > 0) {
    assumptions.push("No column was taken as the status, so every row counts as a failure.");
  }
  const sum = data.left.reduce((total, time) => total + time);
  const endsInSum = data.left.length > 3 && Math.abs(sum - 2 * data.left[data.left.length - 1]) < 1e-9 * sum;
  if (endsInSum) assumptions.push("The last time is the sum of the others: is it a total?");
}
