import { MethodError } from "../../core/errors.js";
import type { CompiledModel } from "../../model/compile.js";
import { featuresOf } from "../../model/features.js";
import { isRenewedAsOne } from "../../model/recovery.js";
import { Engine } from "../engine/engine.js";
import { unitGroupsOf } from "../engine/unit-group.js";
import type { Pilot, PilotBudget } from "../planning/pilot.js";
import type { Episode, Stretch } from "../planning/plan.js";
import { hasUnevenSpares } from "../structure/uneven-spares.js";
import { type GroupTimes, groupTimesOf, spreadOf } from "./group-times.js";
import { StationaryStart } from "./stationary-start.js";
import { eventRateOf, livesUnderSpareGates, repairMemory, settlesByGroup, trafficOf } from "./time-scales.js";

const UNSETTLED = "The system was still settling after the longest warm-up, so the value may be biased.";
const FEWEST_PILOT_CYCLES = 20;
const CYCLE_PILOT: PilotBudget = {
  effort: 2 ** 9,
  mostEffort: 2 ** 13,
  isEnough: ({ replications }) => replications >= FEWEST_PILOT_CYCLES,
};
const MOST_WARM_UP_EVENTS = 2e5;
const FEWEST_STRETCH_EVENTS = 200;
const DRIFT_TRIALS = 24;
const LEAD_LIVES = 3;
/** A life is regular if its spread is below this many repairs. */
const REGULAR_LIFE = 30;

/** Whether the system comes back to its starting state, again and again, with its past forgotten. */
export function hasCycles(model: CompiledModel): boolean {
  const isMemoryless = ({ group: { wears, ages, life, spec }, isRestored }: GroupTimes): boolean =>
    life ? !wears && !ages && (isRestored || spec.strikes !== undefined) : spec.probability === 0;
  if (!groupTimesOf(model).every(isMemoryless)) return false;
  const { isDown, schedules } = new Engine(model).state;
  return !isDown && schedules.length === 0;
}

/** Whether every inspection leaves the system just as it was at time 0. */
export function hasRenewingGaps(model: CompiledModel): boolean {
  if (
    !isRenewedAsOne(model) ||
    model.groups.some(({ age }) => age > 0) ||
    model.groups.some((group) => hasUnevenSpares(model, group))
  )
    return false;
  const { every, first = every } = model.inspections[0];
  return first === every && !new Engine(model).state.isDown;
}

/**
 * Regenerative cycles where they are short, because they need no warm-up; otherwise stretches after a warm-up. With
 * `between`, the stretches lie between those times, so imperfect repair is allowed.
 */
export async function longRunEpisode(
  pilot: Pilot,
  between?: Stretch["between"],
): Promise<{ episode: Episode; warnings: string[] }> {
  const { model } = pilot;
  const at = between?.[1];
  checkHasLongRun(model, at);
  if (hasRenewingGaps(model)) return { episode: { kind: "gap" }, warnings: [] };
  if (await hasShortCycles(pilot)) return { episode: { kind: "cycle" }, warnings: [] };

  const eventRate = eventRateOf(model, at);
  const longest = MOST_WARM_UP_EVENTS / eventRate;
  const leads = leadsOf(model, at);
  const isStaged = settlesByGroup(model);
  // A stretch is to be worth its start, which costs a draw for each unit, and the events of the leads.
  const startEvents = groupTimesOf(model).reduce(
    (sum, times, index) => sum + (isStaged ? 1.5 * leads[index] * times.eventRateAt(at) : 0),
    2 * model.unitCount,
  );
  const stretchAfter = (warmUp: number): Stretch => ({
    kind: "stretch",
    warmUp,
    length: Math.max(4 * warmUp, Math.max(FEWEST_STRETCH_EVENTS, startEvents) / eventRate),
    // Few different leads make few stages.
    leads: leads.map((lead) => (isStaged && lead > warmUp ? 2 ** Math.ceil(Math.log2(lead)) : 0)),
    between,
  });
  const needed = (isStaged ? [] : leads).reduce((most, lead) => Math.max(most, lead), leastWarmUp(model, at));
  let episode = stretchAfter(Math.min(needed, longest));
  if (!isStaged && needed > longest) return { episode, warnings: [UNSETTLED] };
  const mayDrift = unitsInteract(model) || model.groups.some(({ repair, load }) => repair && load);
  while (mayDrift && at === undefined && (await isDrifting(pilot, episode))) {
    if (episode.warmUp >= longest) return { episode, warnings: [UNSETTLED] };
    episode = stretchAfter(Math.min(4 * episode.warmUp, longest));
  }
  return { episode, warnings: [] };
}

function unitsInteract({ crewCount, unitCount, suspendsWhileDown }: CompiledModel): boolean {
  return crewCount < unitCount || suspendsWhileDown;
}

function leastWarmUp(model: CompiledModel, at: number | undefined): number {
  const { failureRate, repairCount } = trafficOf(model, at);
  const wait = unitsInteract(model) ? repairCount / failureRate : 0;
  return groupTimesOf(model).reduce(
    (warmUp, times) => {
      const { life, isRestored, hiddenTime, renewal, group } = times;
      if (!life || !isRestored || renewal < life.mean) return warmUp;
      // A wait does not age a unit. It shifts its next failure, which shows only if lives are about as regular as that.
      const feelsWaits = group.wears && spreadOf(life) < REGULAR_LIFE * Math.max(wait, hiddenTime);
      return Math.max(warmUp, (group.hasFixedLife ? 30 : feelsWaits ? 2 : 0) * times.lifeAt(at));
    },
    repairMemory(model, at),
  );
}

/** By group: how long it must run before it is scored, because spares, load, repairs or wear shape its units' state. */
function leadsOf(model: CompiledModel, at: number | undefined): number[] {
  const underSpareGates = livesUnderSpareGates(model);
  return groupTimesOf(model).map((times, index) => {
    const { wears, hasStandby, spec } = times.group;
    const isShaped = wears
      ? hasStandby || spec.load || spec.improvement < 1 || spec.isPhased
      : hasUnevenSpares(model, spec);
    const lives = Math.max(isShaped ? LEAD_LIVES : 0, underSpareGates[index]);
    const life = underSpareGates[index] > 0 ? times.lifeAt(at) : Math.min(times.lifeAt(at), times.untilRenewal);
    return times.isRestored && lives > 0 ? lives * life : 0;
  });
}

export async function hasShortCycles(pilot: Pilot): Promise<boolean> {
  if (!hasCycles(pilot.model)) return false;
  const plan = { measure: "mtbf", episode: { kind: "cycle" }, sampler: { name: "crude" } } as const;
  const { replications, stuck } = await pilot.run(plan, CYCLE_PILOT);
  return !stuck && replications >= FEWEST_PILOT_CYCLES;
}

export function longestMeanWork(model: CompiledModel): number {
  return groupTimesOf(model).reduce(
    (longest, { downTime, group }) =>
      Math.max(longest, downTime < Infinity ? downTime : 0, group.switchover?.mean ?? 0, group.replacement?.mean ?? 0),
    0,
  );
}

/** A sample mean would look settled where the true one is infinite. */
export function checkFiniteMeans(model: CompiledModel): void {
  for (const group of unitGroupsOf(model)) {
    const endless = (["life", "repair", "switchover"] as const).find((law) => group[law]?.mean === Infinity);
    if (endless) {
      throw new MethodError(
        `the ${endless} of ${group.spec.name} has an infinite mean, so no mean time or long run can be simulated. Ask for a measure at a time.`,
      );
    }
  }
}

function checkHasLongRun(model: CompiledModel, at: number | undefined): void {
  const obstacle = obstacleToLongRun(model, at === undefined);
  if (obstacle)
    throw new MethodError(
      `${obstacle}, so there is no long run to simulate. Ask for unavailability at a time, or for mttf.`,
    );
}

/** Unless it is to be `forEver`, a stretch can follow units that grow older. */
export function obstacleToLongRun(model: CompiledModel, forEver: boolean): string | undefined {
  const groups = groupTimesOf(model);
  if (!groups.some(({ isRestored }) => isRestored)) return "no unit is ever repaired";
  const renewed = new Set(model.inspections.flatMap(({ renews, units }) => (renews ? [...units] : [])));
  const orderMatters = featuresOf(model).some((feature) => /gates|restrictions/.test(feature));
  for (const { group, life, isRestored, growsOlder, hiddenTime, renewal } of groups) {
    const { spec, repair, first } = group;
    if (growsOlder && forEver) return `imperfect repair makes ${spec.name} older without end`;
    if (hiddenTime === Infinity) return `no inspection ever finds a failure of ${spec.name}`;
    if (!life || repair || spec.strikes) continue;
    if (isRestored && Array.from({ length: spec.count }, (_, i) => first + i).some((unit) => !renewed.has(unit)))
      return `some units of ${spec.name} are renewed, and others never`;
    const mayBeSpared =
      spec.load?.factors.includes(0) ||
      (model.suspendsWhileDown && !model.structure.isCoherent) ||
      life.cdf(renewal) === 0;
    if (!isRestored && mayBeSpared) return `${spec.name} is never repaired, and may or may not fail in the end`;
    if (!isRestored && orderMatters) return `${spec.name} is never repaired, and when it fails may matter for ever`;
  }
  return undefined;
}

/** Whether the number of down units still changes, beyond chance, after this warm-up. */
async function isDrifting(pilot: Pilot, stretch: Stretch): Promise<boolean> {
  if (pilot.job.isOutOfTime) return false;
  const { warmUp } = stretch;
  const engine = new Engine(pilot.model);
  if (groupTimesOf(pilot.model).every(({ isClockwork }) => isClockwork)) return false;
  engine.reseed(pilot.seed, `drift ${warmUp}`);
  const start = new StationaryStart(engine, stretch);
  const meanDownCount = (from: number, to: number): number => {
    const looks = 32;
    let sum = 0;
    for (let look = 1; look <= looks; look++) {
      engine.runUntil(from + ((to - from) * look) / looks);
      sum += engine.state.downCount;
    }
    return sum / looks;
  };
  let sum = 0;
  let squares = 0;
  for (let trial = 0; trial < DRIFT_TRIALS && !pilot.job.isOutOfTime; trial++) {
    engine.reset();
    start.draw();
    const { time } = engine.state;
    // The early look starts before the warm-up ends, which leaves a margin.
    const change = meanDownCount(time + warmUp / 4, time + warmUp) - meanDownCount(time + warmUp, time + 4 * warmUp);
    sum += change;
    squares += change * change;
    await pilot.job.breathe();
  }
  pilot.events += engine.events;
  pilot.effort += engine.events;
  return Math.abs(sum) > 2.5 * Math.sqrt(squares);
}
