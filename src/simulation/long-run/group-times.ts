import { lawOf } from "../../distributions/law.js";
import type { Law } from "../../distributions/types.js";
import { integrate } from "../../math/quadrature.js";
import type { CompiledModel } from "../../model/compile.js";
import { type Schedule, schedulesOf } from "../engine/schedules.js";
import { type UnitGroup, unitGroupsOf } from "../engine/unit-group.js";

/** A cumulative hazard that all but one life in a thousand ends within. */
const NEARLY_ALL = 7;
/** Under imperfect repair, a unit's age follows from its operating time once it has failed this often. */
const MANY_FAILURES = 40;
const OPERATING_STEPS = 32;

const found = new WeakMap<CompiledModel, GroupTimes[]>();

/** By group. */
export function groupTimesOf(model: CompiledModel): GroupTimes[] {
  const known = found.get(model);
  if (known) return known;
  const schedules = model.groups.map(() => new Set<Schedule>());
  for (const schedule of schedulesOf(model))
    for (const unit of schedule.units) schedules[model.groupOf[unit]].add(schedule);
  const times = unitGroupsOf(model).map((group) => new GroupTimes(group, [...schedules[group.index]]));
  found.set(model, times);
  return times;
}

/** The rough time scales of a group of units. They size warm-ups and steer samplers, and are never results. */
export class GroupTimes {
  /** The whole life, where the engine's law is that of one phase. */
  readonly life: Law | undefined;
  /** Whether a failed unit comes back, by a repair or by an inspection that renews it. */
  readonly isRestored: boolean;
  /** Whether its repairs leave it older each time, so that it never settles. */
  readonly growsOlder: boolean;
  readonly repairTime: number;
  /** The mean gap of its most telling inspection, and the chance that this finds a failure. */
  readonly inspection: { gap: number; detects: number; isPeriodic: boolean } | undefined;
  /** The mean time for which a failure stays unseen. */
  readonly hiddenTime: number;
  /** The age that planned renewal keeps a unit below. Infinity if there is none. */
  readonly renewal: number;
  /** The mean operating time to a failure or a planned renewal, if there are such renewals. */
  readonly untilRenewal: number;
  /** How long the group takes to forget that a unit was down, or where it stood in its schedules. */
  readonly memory: number;

  constructor(
    readonly group: UnitGroup,
    schedules: Schedule[],
  ) {
    const { spec, repair, switchover, replacement, replacementAge, wears } = group;
    const visits = schedules.map((schedule) => ({ ...schedule, ...gapsOf(schedule) }));
    const [best] = visits.filter(({ replaces }) => !replaces).sort((a, b) => b.detects / b.gap - a.detects / a.gap);
    this.life = spec.life && lawOf(spec.life);
    this.inspection = best;
    this.hiddenTime = best ? best.gap * (1 / best.detects - (best.isPeriodic ? 0.5 : 0)) : 0;
    this.isRestored = this.life !== undefined && (repair !== undefined || visits.some(({ renews }) => renews));
    this.repairTime = repair?.mean ?? 0;
    const renewing = visits.filter(({ replaces, renews }) => replaces || (renews && wears && !spec.isPhased));
    this.renewal = Math.min(replacementAge, ...renewing.map(({ gap, detects }) => gap / detects));
    const { life, renewal } = this;
    const breaks = life && life.mean < renewal ? [life.mean] : [];
    this.untilRenewal =
      life && renewal < Infinity
        ? integrate((age) => life.survival(age), 0, renewal, { tolerance: 1e-6, breaks }).value
        : Infinity;
    this.growsOlder = wears && repair !== undefined && spec.improvement < 1 && this.renewal === Infinity;
    const work = [repair, replacement].map((law) => 3 * (law?.quantile(0.999) ?? 0));
    const waits = visits.map(({ gap, detects, gapsToForget }) =>
      detects > 0 ? gap * (gapsToForget - NEARLY_ALL / Math.log1p(-detects)) : 0,
    );
    this.memory = Math.max(...work, 10 * (switchover?.mean ?? 0)) + Math.max(0, ...waits);
  }

  get downTime(): number {
    return this.hiddenTime + this.repairTime;
  }

  /** Units with fixed lives and fixed repairs keep step for ever, so their starting ages are never forgotten. */
  get isClockwork(): boolean {
    return this.group.hasFixedLife && this.group.spec.repair?.family === "fixed";
  }

  /** The operating time from one failure to the next, around the time `at`, which matters only under imperfect repair. */
  lifeAt(at = 0): number {
    return this.lifeAfter(this.group.spec.age + at);
  }

  /** The operating time behind a unit at the time `at`, if it never waits for a crew. */
  operatedBy(at: number): number {
    const step = at / OPERATING_STEPS;
    let operated = this.group.spec.age;
    for (let i = 0; i < OPERATING_STEPS; i++)
      operated += step / (1 + this.downTime / this.lifeAfter(operated + step / 2));
    return operated;
  }

  /** Of the whole group, if its units are restored. */
  failureRateAt(at?: number): number {
    const { active, count, dormancy } = this.group.spec;
    return this.isRestored ? (active + dormancy * (count - active)) / (this.lifeAt(at) + this.downTime) : 0;
  }

  eventRateAt(at?: number): number {
    return 2 * this.failureRateAt(at) + this.group.spec.count / this.renewal;
  }

  /** How long the group takes to forget that its units were new at once. Under imperfect repair, to fail many times. */
  get settlingTime(): number {
    const { life, memory, group } = this;
    const { repair, wears, hasStandby, replacementAge, spec } = group;
    if (!life || spec.strikes) return 0;
    if (!this.isRestored) {
      const last = Math.max(life.inverseLogSurvival(-2 * NEARLY_ALL), 2 * NEARLY_ALL * this.lifeAt());
      return (spec.count - spec.active + 1) * last;
    }
    // Units that are replaced by age keep step until they fail.
    if (replacementAge < life.mean) return memory + NEARLY_ALL * this.lifeAt();
    if (!wears || this.renewal < life.mean) return memory;
    const cycle = life.mean + this.downTime;
    const cycles = cyclesToForget(cycle, Math.hypot(spreadOf(life), repair ? spreadOf(repair) : 0));
    const renewed = Math.max(cycles * cycle, life.inverseLogSurvival(-NEARLY_ALL)) * (spec.count / spec.active);
    if (!this.growsOlder) return memory + renewed;
    // Spares are not called on evenly, so how long each has operated is known only by simulating it.
    if (hasStandby) return Infinity;
    const kept = 1 - spec.improvement;
    return memory + Math.max(renewed, life.inverseLogSurvival(-MANY_FAILURES * kept) / kept);
  }

  private lifeAfter(operated: number): number {
    const { life, renewal } = this;
    if (!life) return Infinity;
    if (renewal < Infinity) return this.untilRenewal / life.cdf(renewal);
    if (!this.growsOlder) return life.mean;
    return Math.min(life.residualLife((1 - this.group.spec.improvement) * operated, 1), 10 * operated + life.mean);
  }
}

/** About a standard deviation. */
export function spreadOf(law: Law): number {
  return (law.quantile(0.84) - law.quantile(0.16)) / 2;
}

/** The phase of a renewal process fades by a factor of exp(2π²v²) in a cycle whose coefficient of variation is v. */
function cyclesToForget(mean: number, spread: number): number {
  return Math.max(3, (mean / spread) ** 2 / 4);
}

function gapsOf({ every }: Schedule): { gap: number; gapsToForget: number; isPeriodic: boolean } {
  if (typeof every === "number") return { gap: every, gapsToForget: 2, isPeriodic: true };
  const law = lawOf(every);
  const gapsToForget = Math.max(Math.min(100, cyclesToForget(law.mean, spreadOf(law))), law.quantile(0.999) / law.mean);
  return { gap: law.mean, gapsToForget, isPeriodic: false };
}
