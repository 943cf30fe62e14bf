import type { Engine } from "../engine/engine.js";
import { IN_REPAIR, WORKING } from "../engine/state.js";
import type { UnitGroup } from "../engine/unit-group.js";
import type { Stretch } from "../planning/plan.js";
import { growsOlder, isClockwork, isRepaired, lifeAt, operatedBy } from "./time-scales.js";

/**
 * Puts a fresh system in the state that it would have after a very long time if its units were independent: each is
 * part of the way through a life or a repair, and those that are never repaired have failed. The warm-up then has only
 * their interplay to settle. A group with a lead starts that much earlier, while the others are held still: so slow
 * units get the lives that they need to settle, at no cost in the events of fast ones.
 */
export class StationaryStart {
  /** The longest lead first. */
  private readonly stages: { lead: number; groups: UnitGroup[] }[];
  /** By group: the share of its time that a unit is down, and under imperfect repair the operating time behind it. */
  private readonly downShare: number[];
  private readonly operated: number[];

  constructor(
    private readonly engine: Engine,
    private readonly stretch: Stretch,
  ) {
    const { groups } = engine.state;
    const { leads, warmUp, length, at = 0 } = stretch;
    this.stages = [...new Set([...leads, 0])]
      .sort((a, b) => b - a)
      .map((lead) => ({ lead, groups: groups.filter(({ life, index }) => life && leads[index] === lead) }));
    this.downShare = groups.map((group) =>
      isRepaired(group) ? group.repair.mean / (lifeAt(group, at) + group.repair.mean) : 1,
    );
    const toMiddle = 1.5 * warmUp + length / 2;
    this.operated = groups.map((group) =>
      isRepaired(group) && growsOlder(group) ? operatedBy(group, Math.max(0, at - toMiddle - leads[group.index])) : 0,
    );
  }

  /** Leaves the clock at the longest lead. */
  draw(): void {
    const { engine, stages } = this;
    for (const { groups } of stages.slice(1))
      for (const { first, end } of groups) for (let unit = first; unit < end; unit++) engine.hazards.setLoad(unit, 0);
    for (const { lead, groups } of stages) {
      if (lead < stages[0].lead) engine.runUntil(stages[0].lead - lead);
      for (const group of groups) this.drawAges(group);
      for (const group of groups) if (!isClockwork(group)) this.drawFailures(group);
    }
  }

  private drawAges(group: UnitGroup): void {
    const { state, history, hazards, random } = this.engine;
    const { first, end, ages, life, spec, index, loadFactors } = group;
    for (let unit = first; unit < end; unit++) {
      if (ages && life) {
        history.protect(unit);
        state.agedAt[unit] = state.operatingTime;
        if (isRepaired(group) && growsOlder(group)) {
          const sinceRepair = random.uniform() * lifeAt(group, this.stretch.at);
          state.rejuvenation[unit] = spec.improvement * this.operated[index];
          state.age[unit] = (1 - spec.improvement) * this.operated[index] + sinceRepair;
        } else if (!isClockwork(group))
          state.age[unit] = unit - first < spec.active ? random.uniform() * life.sampleLengthBiased(random) : 0;
      }
      if (ages || state.load[unit] !== loadFactors[0]) hazards.setLoad(unit, loadFactors[0]);
    }
  }

  private drawFailures({ first, end, repair, index }: UnitGroup): void {
    const { engine } = this;
    const { state, random } = engine;
    for (let unit = first; unit < end; unit++) {
      if (repair && (state.status[unit] !== WORKING || random.uniform() >= this.downShare[index])) continue;
      engine.failByChance(unit);
      if (!repair || state.status[unit] !== IN_REPAIR) continue;
      const duration = repair.sampleLengthBiased(random);
      state.workStarted[unit] = state.time - duration * random.uniform();
      engine.scheduleWork(unit, state.workStarted[unit] + duration);
    }
  }
}
