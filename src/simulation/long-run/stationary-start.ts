import type { Engine } from "../engine/engine.js";
import { IN_REPAIR, REPLACING, WAITING, WORKING } from "../engine/state.js";
import { FREE } from "../engine/unit-group.js";
import type { Stretch } from "../planning/plan.js";
import { type GroupTimes, groupTimesOf } from "./group-times.js";
import { settlingTimesOf } from "./time-scales.js";

/** The clock starts anywhere within this many of the longest schedule's periods, which mixes the phases of all of them. */
const CALENDAR_PERIODS = 1000;

/**
 * Puts a fresh system in the state that it would have after a very long time if its units were independent: each is
 * part of the way through a life or a repair, and those that are never repaired have failed. The warm-up then has only
 * their interplay to settle. A group with a lead starts that much earlier, while the others are held still: so slow
 * units get the lives that they need to settle, at no cost in the events of fast ones.
 */
export class StationaryStart {
  /** The longest lead first. Groups that have not settled by the time of the stretch lead by Infinity: they start new. */
  private readonly stages: { lead: number; groups: GroupTimes[] }[];

  constructor(
    private readonly engine: Engine,
    private readonly stretch: Stretch,
  ) {
    const { leads, between } = stretch;
    const settlingTimes = between && settlingTimesOf(engine.model);
    const byLead = new Map<number, GroupTimes[]>([[0, []]]);
    for (const [index, times] of groupTimesOf(engine.model).entries()) {
      const lead = settlingTimes && settlingTimes[index] > between[0] ? Infinity : leads[index];
      if (times.life && !byLead.get(lead)?.push(times)) byLead.set(lead, [times]);
    }
    this.stages = [...byLead].map(([lead, groups]) => ({ lead, groups })).sort((a, b) => b.lead - a.lead);
  }

  /** Leaves the clock at the beginning of the warm-up. */
  draw(): void {
    const { engine, stages } = this;
    const { between, warmUp, length } = this.stretch;
    const middle = between ? between[0] + engine.random.uniform() * (between[1] - between[0]) : Infinity;
    const end = Math.max(0, middle - 1.5 * warmUp - length / 2);
    const longestLead = Math.min(stages[0].lead, end);
    if (stages[0].lead === Infinity) engine.hazards.drawAllLives();
    else this.drawCalendar();
    const { time } = engine.state;
    for (const { groups } of stages.slice(1)) {
      for (const { group } of groups)
        for (let unit = group.first; unit < group.end; unit++) engine.hazards.setLoad(unit, 0);
    }
    for (const { lead, groups } of stages) {
      if (lead === Infinity) continue;
      if (lead < longestLead) engine.runUntil(time + longestLead - lead);
      const at = between ? Math.max(0, end - lead) : 0;
      for (const times of groups) this.drawAges(times, at);
      for (const times of groups) if (!times.isClockwork && !times.group.spec.strikes) this.drawOutages(times, at);
    }
  }

  private drawCalendar(): void {
    const { state, random, upkeep } = this.engine;
    if (state.schedules.length === 0) return;
    const latest = state.schedules.reduce((most, { first = 0 }) => Math.max(most, first), 0);
    const period = state.schedules.reduce(
      (most, { every }) => Math.max(most, typeof every === "number" ? every : 0),
      0,
    );
    state.time = latest + random.uniform() * CALENDAR_PERIODS * period;
    upkeep.calendar.start();
  }

  private drawAges(times: GroupTimes, at: number): void {
    const { state, history, hazards, random } = this.engine;
    const { first, end, ages, spec, loadFactors } = times.group;
    const older = times.growsOlder && { operated: times.operatedBy(at), life: times.lifeAt(at) };
    for (let unit = first; unit < end; unit++) {
      if (ages) {
        history.protect(unit);
        state.agedAt[unit] = state.operatingTime;
        if (older) {
          const sinceRepair = random.uniform() * older.life;
          const operated = Math.max(0, older.operated - sinceRepair);
          state.rejuvenation[unit] = spec.improvement * operated;
          state.age[unit] = (1 - spec.improvement) * operated + sinceRepair;
        } else if (!times.isClockwork)
          state.age[unit] = unit - first < spec.active && state.restraint[unit] === FREE ? this.drawAge(times) : 0;
        if (!state.isPlain) hazards.bookRetirement(unit);
      }
      if (ages || state.load[unit] !== loadFactors[0]) hazards.setLoad(unit, loadFactors[0]);
    }
  }

  /** Its density is the chance of surviving to it, up to the age of planned renewal. */
  private drawAge({ life, renewal }: GroupTimes): number {
    const { random } = this.engine;
    while (life) {
      const isEarly = renewal < life.mean;
      const age = random.uniform() * (isEarly ? renewal : life.sampleLengthBiased(random));
      if (isEarly ? random.uniform() < life.survival(age) : age < renewal) return age;
    }
    return 0;
  }

  /** Hidden failures and replacements in blocks follow the calendar, and are left to the warm-up. */
  private drawOutages(times: GroupTimes, at: number): void {
    const { engine } = this;
    const { state, random } = engine;
    const { first, end, repair, replacement, replacementAge, spec } = times.group;
    if (times.inspection) return;
    // The time in planned replacements, and in all, for each unit of operating time.
    const planned =
      replacement && times.life && replacementAge < Infinity
        ? (replacement.mean * times.life.survival(replacementAge)) / times.untilRenewal
        : 0;
    const total = 1 + planned + times.repairTime / times.lifeAt(at);
    for (let unit = first; unit < end; unit++) {
      const point = repair ? random.uniform() * total - 1 : 0;
      if (point < 0 || (repair ? state.status[unit] !== WORKING : state.status[unit] >= WAITING)) continue;
      engine.events++;
      if (point < planned) engine.upkeep.retire(unit);
      else engine.breakDown(unit, engine.chance.happens(spec.coverage));
      if (!state.isPlain) engine.settle();
      const law =
        state.status[unit] === IN_REPAIR ? repair : state.status[unit] === REPLACING ? replacement : undefined;
      if (!law) continue;
      const duration = law.sampleLengthBiased(random);
      state.workStarted[unit] = state.time - duration * random.uniform();
      engine.scheduleWork(unit, state.workStarted[unit] + duration);
    }
  }
}
