import type { Engine } from "../engine/engine.js";
import { IN_REPAIR, WORKING } from "../engine/state.js";
import type { UnitGroup } from "../engine/unit-group.js";
import type { Stretch } from "../planning/plan.js";
import { growsOlder, isClockwork, isRepaired, lifeAt, operatedBy, settlingTime } from "./time-scales.js";

/**
 * Puts a fresh system in the state that it would have after a very long time if its units were independent: each is
 * part of the way through a life or a repair, and those that are never repaired have failed. The warm-up then has only
 * their interplay to settle. A group with a lead starts that much earlier, while the others are held still: so slow
 * units get the lives that they need to settle, at no cost in the events of fast ones.
 */
export class StationaryStart {
  /** The longest lead first. Groups that have not settled by the time of the stretch lead by Infinity: they start new. */
  private readonly stages: { lead: number; groups: UnitGroup[] }[];
  /** When the groups that are being started do so, counted from the true start. */
  private time = 0;

  constructor(
    private readonly engine: Engine,
    private readonly stretch: Stretch,
  ) {
    const groups = engine.state.groups.filter(({ life }) => life);
    const { leads, between } = stretch;
    const leadOf = (group: UnitGroup) => (between && settlingTime(group) > between[0] ? Infinity : leads[group.index]);
    const byLead = new Map<number, UnitGroup[]>([[0, []]]);
    for (const group of groups) if (!byLead.get(leadOf(group))?.push(group)) byLead.set(leadOf(group), [group]);
    this.stages = [...byLead].map(([lead, groups]) => ({ lead, groups })).sort((a, b) => b.lead - a.lead);
  }

  /** Leaves the clock at the beginning of the warm-up. */
  draw(): void {
    const { engine, stages } = this;
    const { between, warmUp, length } = this.stretch;
    const middle = between ? between[0] + engine.random.uniform() * (between[1] - between[0]) : Infinity;
    const end = Math.max(0, middle - 1.5 * warmUp - length / 2);
    const longestLead = Math.min(stages[0].lead, end);
    for (const { groups } of stages.slice(1))
      for (const { first, end } of groups) for (let unit = first; unit < end; unit++) engine.hazards.setLoad(unit, 0);
    for (const { lead, groups } of stages) {
      if (lead === Infinity) {
        engine.hazards.drawAllLives();
        continue;
      }
      if (lead < longestLead) engine.runUntil(longestLead - lead);
      this.time = between ? Math.max(0, end - lead) : 0;
      for (const group of groups) this.drawAges(group);
      for (const group of groups) if (!isClockwork(group)) this.drawFailures(group);
    }
  }

  private drawAges(group: UnitGroup): void {
    const { state, history, hazards, random } = this.engine;
    const { first, end, ages, life, spec, loadFactors } = group;
    const older = isRepaired(group) &&
      growsOlder(group) && { operated: operatedBy(group, this.time), life: lifeAt(group, this.time) };
    for (let unit = first; unit < end; unit++) {
      if (ages && life) {
        history.protect(unit);
        state.agedAt[unit] = state.operatingTime;
        if (older) {
          const sinceRepair = random.uniform() * older.life;
          const operated = Math.max(0, older.operated - sinceRepair);
          state.rejuvenation[unit] = spec.improvement * operated;
          state.age[unit] = (1 - spec.improvement) * operated + sinceRepair;
        } else if (!isClockwork(group))
          state.age[unit] = unit - first < spec.active ? random.uniform() * life.sampleLengthBiased(random) : 0;
      }
      if (ages || state.load[unit] !== loadFactors[0]) hazards.setLoad(unit, loadFactors[0]);
    }
  }

  private drawFailures(group: UnitGroup): void {
    const { first, end, repair } = group;
    const downShare = isRepaired(group) ? group.repair.mean / (lifeAt(group, this.time) + group.repair.mean) : 1;
    const { engine } = this;
    const { state, random } = engine;
    for (let unit = first; unit < end; unit++) {
      if (repair && (state.status[unit] !== WORKING || random.uniform() >= downShare)) continue;
      engine.failByChance(unit);
      if (!repair || state.status[unit] !== IN_REPAIR) continue;
      const duration = repair.sampleLengthBiased(random);
      state.workStarted[unit] = state.time - duration * random.uniform();
      engine.scheduleWork(unit, state.workStarted[unit] + duration);
    }
  }
}
