import type { Law } from "../../distributions/types.js";
import type { CompiledModel } from "../../model/compile.js";
import { featuresOf } from "../../model/features.js";
import { isMemoryless } from "../engine/unit-group.js";
import { type GroupTimes, groupTimesOf } from "../long-run/group-times.js";
import { trafficOf } from "../long-run/time-scales.js";
import type { TwistingSettings } from "../planning/plan.js";
import type { Tally } from "../scoring/tally.js";
import { RepairMix } from "./repair-mix.js";
import { FAILURES, PICKS, POOL_RATES, STEPS } from "./sampler.js";

/** A repair can matter for as long as twice the failures that are needed take to come, or for this many mean repairs. */
const LONGEST_IN_REPAIRS = 30;

/**
 * The change of measure, from a pilot of the nominal path alone. It suits a gate that counts every unit. Under any other
 * the settings stay as they are, and the weight window does all the work.
 */
export function withTwists(
  settings: TwistingSettings,
  model: CompiledModel,
  { counters }: Tally,
  at?: number,
): TwistingSettings {
  const { base } = settings;
  const top = settings.factors.length - 1;
  const groups = groupTimesOf(model);
  const [{ inputs, width }, ...others] = model.structure.gates;
  const countsAll = others.length === 0 && width === inputs.length && inputs.length === model.unitCount;
  const isPlain = featuresOf(model).length === 0 && groups.every(({ group }) => group.repair);
  if (!countsAll || !isPlain || !(counters[FAILURES] > 0)) return settings;

  const { failureRate, repairCount } = trafficOf(model, at);
  const shareOf = (times: GroupTimes): number => times.failureRateAt(at) / failureRate;
  const repairs = new Map<string, { law: Law; share: number }>();
  for (const times of groups) {
    const key = JSON.stringify(times.group.spec.repair);
    repairs.set(key, { law: times.group.repair as Law, share: (repairs.get(key)?.share ?? 0) + shareOf(times) });
  }
  const mix = new RepairMix(
    [...repairs.values()],
    Math.max(2 * (top - base), LONGEST_IN_REPAIRS * repairCount) / failureRate,
  );
  const rateAt = (level: number): number =>
    groups.reduce((sum, times) => sum + rateWhenDown(times, level * shareOf(times), at), 0);
  const failureShare = counters[FAILURES] / counters[PICKS];
  // The ages in a mission need not be those of the long run.
  const correction = (failureShare * counters[POOL_RATES]) / counters[STEPS] / rateAt(Math.min(repairCount, base));
  const factors = settings.factors.map((_, level) => {
    const ratePerCrew = (correction * rateAt(level)) / Math.min(level + 1, model.crewCount);
    return level >= base && level < top && ratePerCrew > 0 ? mix.overflowFactor(ratePerCrew) : 1;
  });
  const { repair } = groups[0].group;
  const isUniform = repairs.size === 1 && isMemoryless(repair) && groups.every(({ group }) => !group.switchover);
  return { ...settings, failureShare, factors, repairRate: isUniform ? 1 / repair.mean : 0 };
}

function rateWhenDown(times: GroupTimes, down: number, at: number | undefined): number {
  const { spec, loadFactors, loadReach, isLoadedByRun } = times.group;
  const up = Math.max(0, spec.count - down);
  const working = Math.min(spec.active, up);
  const load = loadFactors[isLoadedByRun ? 0 : Math.min(loadReach, Math.round(down))];
  return (load * (working + spec.dormancy * (up - working))) / times.lifeAt(at);
}
