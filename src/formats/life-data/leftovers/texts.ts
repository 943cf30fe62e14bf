import { quote } from "../../../core/checks.js";
import { anyOf, wordsOf } from "../cells/words.js";
import { type Meaning, meaningOf } from "../columns/headers.js";
import { advice, refusal } from "../options.js";
import { named, type Reading } from "../table/table.js";

const SURVIVAL =
  anyOf(`suspended, suspensions?, (?:right ?)?censored, censoring, survived, survivors?, surviving, unfailed,
  withdrawn, still (?:running|working|operating|alive|in service), (?:not|never) (?:yet )?failed, did not fail,
  run ?outs?, no failures?, without failure, removed, zensiert`);
/** But for denials, such as `no suspensions` and `censored: 0`. */
const TELLING = new RegExp(
  `(?<!\\b(?:no|none|not|non|un|without|0) (?:\\w+ )?)\\b${SURVIVAL}\\b(?! (?:0|no|none|false)$)`,
);
/** A number from 1900 to 2099 in a title is taken for a year. */
const STATED_COUNT = /^[#%/ ]*(\p{L}[\p{L} .]{0,40}?) ?[:=,; ] ?(?!(?:19|20)\d\d$)(\d+)$/u;

export const tellsOfSurvivors = (text: unknown): boolean => typeof text === "string" && TELLING.test(wordsOf(text));
const among =
  (...meanings: Meaning[]) =>
  (meaning?: Meaning) =>
    meanings.some((each) => each === meaning);
export const meansStatus = among("status", "failed", "censored", "unclearFlag", "maybeStatus");
const meansSurvivors = among("survivors", "survivorTimes", "censored", "unclearFlag");
const meansTotal = among("count", "maybeCount", "atRisk");

/** What stands round the data, such as `"status": "S"` or `Units on test: 20`, must agree with what was read. */
export function checkLeftoverTexts({ table, layout, options, ignored, data }: Reading): void {
  const { failures, survivors, assumptions } = data.reading;
  const hasStatuses = Boolean(layout.status ?? layout.survivors) || survivors > 0;
  if (layout.start && !layout.status && layout.time && layout.time.meaning !== "failedOn" && !options.statusColumn) {
    table.warnings.push(
      advice`Every unit with an end in ${named(layout.time)} counts as a failure; {statusColumn} can say otherwise.`,
    );
  } else if (!hasStatuses && !layout.start && ignored.length > 0) {
    assumptions.push("No column was taken as the status, so every row counts as a failure.");
  }
  const sum = data.left.reduce((total, time) => total + time);
  const endsInSum = data.left.length > 3 && Math.abs(sum - 2 * data.left[data.left.length - 1]) < 1e-9 * sum;
  if (endsInSum) assumptions.push("The last time is the sum of the others: is it a total?");
  if (options.statusColumn !== undefined) return;
  const headers = table.columns.filter(({ meaning, holds }) => !meansSurvivors(meaning) && holds !== "dates");
  const texts = [...(table.remarks ?? []), ...headers.map(({ name }) => name)];
  const remark = hasStatuses ? undefined : texts.find(tellsOfSurvivors);
  if (remark !== undefined) {
    throw refusal`the text ${quote(remark)} tells of survivors, but no row is marked as one; add a column of statuses,
      or set {statusColumn} to "none" if all units failed`;
  }
  const stated = texts.flatMap((text) => {
    const [, key = "", count] = STATED_COUNT.exec(text.slice(0, 100)) ?? [];
    const meaning = meaningOf(key);
    return meansTotal(meaning) || among("survivors", "censored")(meaning) ? [[key, Number(count)] as const] : [];
  });
  const isAtOdds = ([key, value]: readonly [string, unknown]) => {
    const meaning = meaningOf(key);
    if (typeof value === "number" && meansTotal(meaning))
      return value !== failures + survivors && value !== table.columns[0].cells.length;
    if (typeof value === "number" && meansSurvivors(meaning) && meaning !== "survivorTimes") return value !== survivors;
    if (hasStatuses) return Array.isArray(value) && value.length > 0 && tellsOfSurvivors(key);
    if (meaning === "failures" || meaning === "failed") return value !== failures;
    const mayBeTimes = key === "horizon" || (!meaning && Array.isArray(value) && typeof value[0] === "number");
    return mayBeTimes || meansStatus(meaning) || meansSurvivors(meaning) || tellsOfSurvivors(value);
  };
  const [key, value] = [...(table.asides ?? []), ...stated].find(isAtOdds) ?? [];
  if (key === undefined) return;
  throw refusal`${quote(key)} (${quote(value)}) stands beside the data, and may tell of survivors or counts that are not
    in it; give each time its own status and count, or set {statusColumn} to "none" to ignore it`;
}
