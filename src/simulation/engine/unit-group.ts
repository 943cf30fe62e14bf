import { ExponentialLaw } from "../../distributions/exponential.js";
import { lawOf } from "../../distributions/law.js";
import type { Law } from "../../distributions/types.js";
import type { CompiledModel } from "../../model/compile.js";
import { type Group, phasesOf } from "../../model/groups.js";
import { ExposureTable } from "./exposure-table.js";

/** Below this share of a unit's age, a difference of cumulative hazards has too few digits left. */
const SHORT_SPAN = 1e-6;
/** A table of exposures does not pay for fewer units than this. */
const FEWEST_FOR_TABLE = 8;
const tables = new WeakMap<Group, ExposureTable>();

// What spare gates and restrictions do to a unit's pace: offsets into `paces`.
export const FREE = 0;
export const DORMANT = 8;
export const HELD_BACK = 16;

/** A group of like units as the engine sees it: its laws, and how many of its units are in each state. */
export class UnitGroup {
  readonly first: number;
  readonly end: number;
  /** Of one phase, if there are several. */
  readonly life: Law | undefined;
  readonly repair: Law | undefined;
  readonly switchover: Law | undefined;
  /** The time that a planned replacement takes, if it takes any. */
  readonly replacement: Law | undefined;
  /** Infinity if it is not replaced by age. */
  readonly replacementAge: number;
  /** How many times its hazard must strike for a unit to fail. */
  readonly phases: number;
  /** Whether a used unit differs from a new one. */
  readonly wears: boolean;
  /** The hazard of a memoryless unit. It is 0 for the others. */
  readonly rate: number;
  /** Whether its units age, so that each needs a clock for its failure. */
  readonly ages: boolean;
  readonly hasFixedLife: boolean;
  readonly isAlwaysCovered: boolean;
  /** How fast a unit ages, by its status plus its restraint. */
  readonly paces: Float64Array;
  /** Whether repaired units come back by way of the spares. */
  readonly hasStandby: boolean;
  /** The number of failures past which the load grows no more. */
  readonly loadReach: number;
  readonly isLoadedByRun: boolean;
  /** Whether the last unit precedes the first. */
  readonly isRing: boolean;
  /** By the number of failures that count, up to `loadReach`. */
  readonly loadFactors: Float64Array;

  private readonly table: ExposureTable | undefined;

  spares = 0;
  failed = 0;

  constructor(
    readonly spec: Group,
    readonly index: number,
  ) {
    this.first = spec.first;
    this.end = spec.first + spec.count;
    const phases = spec.isPhased ? phasesOf(spec.life) : undefined;
    this.phases = phases?.count ?? 1;
    this.life = spec.life && lawOf(phases ? { family: "exponential", rate: phases.rate } : spec.life);
    this.wears = this.phases > 1 || (this.life !== undefined && !isMemoryless(this.life));
    this.replacement = spec.replacement?.takes && lawOf(spec.replacement.takes);
    this.replacementAge = spec.replacement?.age ?? Infinity;
    this.repair = spec.repair && lawOf(spec.repair);
    this.switchover = spec.switchover && lawOf(spec.switchover);
    this.rate = isMemoryless(this.life) && this.replacementAge === Infinity ? this.life.hazard(0) : 0;
    this.ages = this.life !== undefined && this.rate === 0;
    this.hasFixedLife = spec.life?.family === "fixed";
    this.isAlwaysCovered = spec.coverage === 1;
    this.paces = new Float64Array(HELD_BACK + DORMANT);
    this.paces.set([1, spec.dormancy, spec.dormancy], FREE);
    this.paces.set([spec.dormancy, spec.dormancy, spec.dormancy], DORMANT);
    this.hasStandby = spec.active < spec.count || spec.switchover !== undefined;
    this.loadFactors = Float64Array.from(spec.load?.factors ?? [1]);
    this.loadReach = this.loadFactors.length - 1;
    this.isLoadedByRun = spec.load?.on === "precedingRun";
    this.isRing = spec.load?.circular === true;
    if (!this.life || !this.ages || this.hasFixedLife || spec.count < FEWEST_FOR_TABLE) return;
    this.table = tables.get(spec) ?? new ExposureTable(this.life);
    tables.set(spec, this.table);
  }

  /** Whether fewer units than should be are at work or being switched in. */
  get hasVacancy(): boolean {
    return this.end - this.first - this.spares - this.failed < this.spec.active;
  }

  /** The hazard of an unloaded unit at work. */
  hazard(age: number): number {
    return this.ages && this.life ? this.life.hazard(age) : this.rate;
  }

  /** The cumulative hazard that an unloaded unit meets while it ages by `span`. */
  exposure(age: number, span: number): number {
    const { life } = this;
    if (!this.ages || !life) return this.rate === 0 ? 0 : this.rate * span;
    if (this.hasFixedLife) return age + span >= life.mean ? Infinity : 0;
    if (span < SHORT_SPAN * age) return life.hazard(age + span / 2) * span;
    return life.logSurvival(age) - life.logSurvival(age + span);
  }

  /** A quick stand-in for `exposure`, which is never more than `MOST_EXPOSURE_ERROR` times this. */
  roughExposure(age: number, span: number): number {
    const rough = this.table ? this.table.exposure(age, span) : 0;
    return rough > 0 ? rough : this.exposure(age, span);
  }
}

export function unitGroupsOf(model: CompiledModel): UnitGroup[] {
  return model.groups.map((spec, index) => new UnitGroup(spec, index));
}

export function isMemoryless(law: Law | undefined): law is ExponentialLaw {
  return law instanceof ExponentialLaw;
}
