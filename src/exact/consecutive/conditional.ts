import { checkOptionNames } from "../../core/checks.js";
import { InputError, LimitError, MethodError } from "../../core/errors.js";
import { JOB_OPTION_NAMES, type JobOptions, runJob } from "../../core/job.js";
import { withReport } from "../../display/displayable.js";
import { formatNumber } from "../../display/numbers.js";
import type { Interval } from "../../math/interval.js";
import { compileModel } from "../../model/compile.js";
import type { Model } from "../../model/types.js";
import { type Chances, selectChances } from "../chances.js";
import { snapshotOf } from "../snapshot.js";
import { perform, type Work } from "../work.js";
import { consecutiveChance, type RunRule } from "./recursion.js";

/** While no run has odds above e to this power, a sum of odds can overflow only if the answer is 1. */
const MOST_LOG_ODDS = 600;

/**
 * The chance that a strict consecutive system is down, given that it has no run of failures shorter than k:
 * F / (F + Πp), where F is the chance that its gate is true and Πp the chance that every unit works.
 * The answer is exact, so `lower` and `upper` equal `value`.
 *
 * @example
 * const relays = system({
 *   components: [{ name: "relay", count: 7, probability: 0.1 }],
 *   failsWhen: consecutive(2, ["relay"], { strict: true }),
 * });
 * await strictConditional(relays);
 */
export async function strictConditional(model: Model, options: JobOptions & { time?: number } = {}): Promise<Interval> {
  checkOptionNames("strictConditional", options, ["time", ...JOB_OPTION_NAMES]);
  const { time } = options;
  const compiled = compileModel(model);
  const [gate, ...others] = compiled.structure.gates;
  if (!gate.strict || others.length > 0 || new Set(gate.inputs).size < gate.inputs.length) {
    throw new MethodError("strictConditional needs failsWhen to be one strict consecutive gate over distinct units");
  }
  const units = selectChances(snapshotOf(compiled, time, "strictConditional"), gate.inputs);
  const value = await runJob("strict conditional", options, (job) => perform(conditionalChance(gate, units), job));
  return withReport({ value, lower: value, upper: value }, () => ({
    title: `Chance of being down${time === undefined ? "" : ` at time ${formatNumber(time, 6)}`}, given no short run`,
    facts: { value: formatNumber(value, 9), method: "exact" },
  }));
}

/** Both F and Πp underflow in a long system, so the recursion is run on odds, where it gives F / Πp. */
function* conditionalChance(rule: RunRule, units: Chances): Work<number> {
  if (rule.k === 1) return 0 - Math.expm1(units.down.reduce((sum, down) => sum + Math.log1p(-down), 0));
  if (units.up.includes(0)) {
    if ((yield* consecutiveChance(rule, units)).down > 0) return 1;
    throw new InputError("the condition cannot be met: a run shorter than k is certain, or all but certain");
  }
  const odds = units.down.map((down, unit) => down / units.up[unit]);
  checkOdds(rule.k, odds);
  const { down: ratio } = yield* consecutiveChance(rule, { down: odds, up: new Float64Array(odds.length).fill(1) });
  return Number.isFinite(ratio) ? ratio / (1 + ratio) : 1;
}

function checkOdds(k: number, odds: Float64Array): void {
  const excess = (unit: number) => Math.max(0, Math.log(odds[unit % odds.length]));
  let logOdds = 0;
  for (let unit = 0; unit < odds.length + k; unit++) {
    logOdds += excess(unit) - (unit >= k ? excess(unit - k) : 0);
    if (logOdds > MOST_LOG_ODDS) throw new LimitError(`the odds that ${k} adjacent units fail are too large to hold`);
  }
}
