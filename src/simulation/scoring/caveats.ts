import type { CompiledModel } from "../../model/compile.js";
import { featuresOf } from "../../model/features.js";
import { schedulesOf } from "../engine/schedules.js";
import { unitGroupsOf } from "../engine/unit-group.js";
import { CounterLayout } from "../guided/counters.js";
import { seriesPartsOf } from "../guided/series-parts.js";
import type { GuidedSettings, Plan } from "../planning/plan.js";
import { flatDiagramOf } from "../structure/flat-diagram.js";
import { hasUnevenSpares } from "../structure/uneven-spares.js";
import type { Tally } from "./tally.js";

/** An exponential's quantile of 1 − 1e-4 is 9.2 times its mean. */
const LONG_TAIL = 10;
const UNEQUAL_RATES = 30;
const CLOCK_RANGE = 1e13;
const ROUNDING =
  "Repairs or switch-overs are over 1e13 times shorter than the time simulated, so rounding may bias the result.";
const MANY_FAILURES = 2;
const LONG_MISSION_IN_REPAIRS = 10;

/** Names the features of a model on which a sampler is known to miss rare paths, so that its interval may be too narrow. */
export function weaknessOf(model: CompiledModel, plan: Plan, tally: Tally): string | undefined {
  const { sampler } = plan;
  if (sampler.name === "crude") return undefined;
  const causes = sampler.name === "guided" ? guidedBlindSpots(model, sampler, tally) : blindSpotsOf(model, plan);
  if (causes.length === 0) return undefined;
  const advice = sampler.name === "guided" ? ' Compare with the method "restart".' : "";
  return `The method "${sampler.name}" can come out too confident when ${causes.join(", or ")}.${advice}`;
}

export function roundingWarningsOf(model: CompiledModel, plan: Plan, tally: Tally): string[] {
  return roundsOffWork(model, plan, tally) ? [ROUNDING] : [];
}

/** Whether the clock runs so far that repairs or switch-overs are lost in its last digits. */
export function roundsOffWork(
  model: CompiledModel,
  { episode, sampler }: Plan,
  { length, replications, scores }: Tally,
): boolean {
  if (
    sampler.name === "guided" &&
    !sampler.runsToHorizon &&
    episode.kind !== "mission" &&
    schedulesOf(model).length === 0
  )
    return false;
  const clock =
    episode.kind === "mission"
      ? Math.max(...episode.times)
      : (episode.kind === "life" ? (scores[0]?.sum ?? 0) : length) / replications +
        (episode.kind === "stretch" ? Math.max(0, ...new Set(episode.leads)) : 0);
  return unitGroupsOf(model).some(
    ({ repair, switchover }) => clock > CLOCK_RANGE * Math.min(repair?.mean ?? Infinity, switchover?.mean ?? Infinity),
  );
}

function guidedBlindSpots(model: CompiledModel, { isSettled }: GuidedSettings, { counters }: Tally): string[] {
  const uneven = model.groups.find((spec) => hasUnevenSpares(model, spec));
  const layout = new CounterLayout(model);
  return [
    uneven && `the gates tell the spares of ${uneven.name} apart`,
    seriesPartsOf(model).some(({ structure }) => !flatDiagramOf(structure).isExact) &&
      "the tree is so large that its forecast ignores repeated units",
    !isSettled && "its pilots disagree with each other, as here",
    counters[layout.overruns] > 0 && "some replications branch past their allowance, as here",
  ].filter((cause) => typeof cause === "string");
}

/** Those of the samplers that steer by a count of failures. */
export function blindSpotsOf(model: CompiledModel, { sampler, episode }: Plan): string[] {
  const groups = unitGroupsOf(model);
  const horizon = episode.kind === "mission" ? episode.times[episode.times.length - 1] : Infinity;
  const exposures = groups.map(({ spec, life }) =>
    life
      ? horizon < life.mean
        ? life.logSurvival(spec.age) - life.logSurvival(spec.age + horizon)
        : Math.min(horizon, 1e100) / life.mean
      : spec.probability,
  );
  const failures = exposures.reduce((sum, exposure, i) => sum + exposure * groups[i].spec.active, 0);
  const possible = exposures.filter((exposure) => exposure > 0);
  const spread = possible.reduce((a, b) => Math.max(a, b), 0) / possible.reduce((a, b) => Math.min(a, b), Infinity);
  const isFleet = sampler.name === "twisting";
  const twistsRepairs = isFleet;
  const longTailed = groups.find(
    ({ repair }) => repair && !twistsRepairs && Math.min(horizon, repair.quantile(1 - 1e-4)) > LONG_TAIL * repair.mean,
  );
  const holdsRepairs = groups.some(({ repair }) => repair && horizon > LONG_MISSION_IN_REPAIRS * repair.mean);
  const hasShortcut = groups.some(({ spec }) => spec.coverage < 1 || spec.switchover);
  return [
    longTailed && `one very long repair can drive a failure, as that of ${longTailed.spec.name} may`,
    featuresOf(model).length > 0 && !isFleet && `the model has ${featuresOf(model)[0]}`,
    spread > UNEQUAL_RATES && !isFleet && "units fail at very unequal rates",
    groups.some(({ spec }) => spec.probability > 0) && "units have fixed probabilities, which it does not bias",
    sampler.name === "forcing" && holdsRepairs && "repairs are short beside the mission",
    sampler.name === "biasing" && failures > MANY_FAILURES && holdsRepairs && "the mission holds many repairs",
    sampler.name !== "biasing" && hasShortcut && "an uncovered fault or a switch-over can cut the way to failure short",
  ].filter((cause) => typeof cause === "string");
}
