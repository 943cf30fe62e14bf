import type { CompiledModel } from "../../model/compile.js";
import { featuresOf } from "../../model/features.js";
import { PriorityQueue } from "./priority-queue.js";
import { RatePool } from "./rate-pool.js";
import { type Region, Regions } from "./regions.js";
import { type Schedule, schedulesOf } from "./schedules.js";
import { StructureTracker } from "./structure-tracker.js";
import { type UnitGroup, unitGroupsOf } from "./unit-group.js";

// A unit's status. From SWITCHING on it counts as down, and from WAITING on as failed.
export const WORKING = 0;
export const SPARE = 1;
export const SWITCHING = 2;
/** Failed, and waiting for a crew or never to be repaired. */
export const WAITING = 3;
export const IN_REPAIR = 4;
/** Failed, and not yet found by an inspection. */
export const HIDDEN = 5;
/** Out for a planned replacement, which the rest of its group feel as a failure. */
export const REPLACING = 6;

export const NO_UNIT = -1;

/** All that is true of a system at one moment. The setters keep the counts and the structure function in step. */
export class State {
  readonly groups: UnitGroup[];
  readonly groupOf: UnitGroup[];
  readonly structure: StructureTracker;
  /** Whether the model has none of `featuresOf`, and no phases. */
  readonly isPlain: boolean;
  readonly schedules: Schedule[];
  readonly regions: Regions | undefined;

  time = 0;
  /** Time less the spells in which the system was suspended. Units age by this clock. */
  operatingTime = 0;
  /** The operating time up to which `lives` is complete. Units that are not in it are known only to last so long. */
  livesKnownUntil = Infinity;
  /** The cumulative hazard that the memoryless units together have still to meet before one of them fails. */
  poolExposure = Infinity;

  readonly status: Uint8Array;
  readonly isUncovered: Uint8Array;
  /** A unit's virtual age at the operating time `agedAt`. */
  readonly age: Float64Array;
  readonly agedAt: Float64Array;
  /** The operating time that repairs have taken off a unit's age. */
  readonly rejuvenation: Float64Array;
  /** The multiplier that load puts on a unit's hazard. */
  readonly load: Float64Array;
  /** When a unit's repair or switch-over began. */
  readonly workStarted: Float64Array;
  /** The phases of wear that a unit has passed. */
  readonly phase: Int32Array;
  /** Whether a dependency makes a unit count as down. */
  readonly isDisabled: Uint8Array;
  /** `FREE`, `DORMANT` or `HELD_BACK`. */
  readonly restraint: Uint8Array;
  /** What gates and dependencies remember, as `regions` lays it out. */
  readonly memory: Uint8Array;
  /** The regions whose units have changed at this instant. */
  readonly unsettled: Region[] = [];

  /** Repairs and switch-overs under way, by the time at which they end. */
  readonly work: PriorityQueue;
  /** Ageing units, by the operating time at which they will fail. */
  readonly lives: PriorityQueue;
  /** Units that wait for a crew, by their turn. */
  readonly queue: PriorityQueue;
  readonly rates: RatePool;
  /** Schedules, by the time of their next visit. */
  readonly visits: PriorityQueue;
  /** Units, by the operating time at which they will reach their replacement age. */
  readonly retirements: PriorityQueue;

  uncoveredCount = 0;
  busyCrews = 0;
  /** Whether the top gate is true or a fault is uncovered. */
  isDown = false;
  isSuspended = false;

  constructor(readonly model: CompiledModel) {
    const { unitCount } = model;
    this.groups = unitGroupsOf(model);
    this.groupOf = Array.from(model.groupOf, (index) => this.groups[index]);
    this.structure = new StructureTracker(model.structure);
    this.status = new Uint8Array(unitCount);
    this.isUncovered = new Uint8Array(unitCount);
    this.age = new Float64Array(unitCount);
    this.agedAt = new Float64Array(unitCount);
    this.rejuvenation = new Float64Array(unitCount);
    this.load = new Float64Array(unitCount);
    this.workStarted = new Float64Array(unitCount);
    this.work = new PriorityQueue(unitCount);
    this.lives = new PriorityQueue(unitCount);
    this.queue = new PriorityQueue(unitCount);
    this.rates = new RatePool(unitCount);
    this.isPlain = featuresOf(model).length === 0 && !model.groups.some(({ isPhased }) => isPhased);
    this.schedules = schedulesOf(model);
    this.regions = Regions.areNeededBy(model) ? new Regions(model) : undefined;
    this.phase = new Int32Array(unitCount);
    this.isDisabled = new Uint8Array(unitCount);
    this.restraint = new Uint8Array(unitCount);
    this.memory = new Uint8Array(this.regions?.gateOfCell.length ?? 0);
    this.visits = new PriorityQueue(this.schedules.length);
    this.retirements = new PriorityQueue(this.isPlain ? 0 : unitCount);
    this.updateIsDown();
    for (const group of this.groups) {
      for (let unit = group.first; unit < group.end; unit++) {
        if (unit - group.first >= group.spec.active) this.setStatus(unit, SPARE);
        this.age[unit] = group.spec.age;
        this.load[unit] = group.loadFactors[0];
        this.updateRate(unit, group);
      }
    }
  }

  get downCount(): number {
    return this.structure.downCount;
  }

  /** Whether the units that started at work are those at work now. */
  hasFirstUnitsAtWork({ first, spec }: UnitGroup): boolean {
    for (let unit = first; unit < first + spec.active; unit++) if (this.status[unit] !== WORKING) return false;
    return true;
  }

  setStatus(unit: number, status: number): void {
    const before = this.status[unit];
    const group = this.groupOf[unit];
    this.status[unit] = status;
    group.spares += +(status === SPARE) - +(before === SPARE);
    group.failed += +(status >= WAITING) - +(before >= WAITING);
    this.busyCrews += +(status === IN_REPAIR) - +(before === IN_REPAIR);
    if ((+(status >= SWITCHING) | this.isDisabled[unit]) === this.structure.isDown[unit]) return;
    this.structure.flip(unit);
    this.updateIsDown();
  }

  setUncovered(unit: number, isUncovered: number): void {
    if (isUncovered === this.isUncovered[unit]) return;
    this.uncoveredCount += isUncovered - this.isUncovered[unit];
    this.isUncovered[unit] = isUncovered;
    this.updateIsDown();
  }

  setMemory(cell: number, value: number): void {
    const gate = (this.regions as Regions).gateOfCell[cell];
    this.memory[cell] = value;
    if (gate < 0) return;
    this.structure.hold(gate, value === 1);
    this.updateIsDown();
  }

  private updateIsDown(): void {
    this.isDown = this.structure.topIsTrue || this.uncoveredCount > 0;
    this.isSuspended = this.isDown && this.model.suspendsWhileDown;
  }

  /** Call after a memoryless unit's status or load has changed. */
  updateRate(unit: number, { rate, paces }: UnitGroup): void {
    const loaded = rate * this.load[unit] * paces[this.status[unit] + this.restraint[unit]];
    if (loaded === this.rates.leaves[unit]) return;
    this.rates.leaves[unit] = loaded;
    this.rates.update(unit);
  }

  /** How fast a unit ages: 1 at work, its dormancy in reserve, and 0 when failed or held back by a restriction. */
  paceOf(unit: number): number {
    return this.groupOf[unit].paces[this.status[unit] + this.restraint[unit]];
  }

  ageOf(unit: number): number {
    return this.age[unit] + this.paceOf(unit) * (this.operatingTime - this.agedAt[unit]);
  }

  /** The virtual age with which a failed unit will come back. */
  ageAfterRepair(unit: number): number {
    return (1 - this.groupOf[unit].spec.improvement) * (this.age[unit] + this.rejuvenation[unit]);
  }

  hazardOf(unit: number): number {
    const multiplier = this.load[unit] * this.paceOf(unit);
    return multiplier === 0 ? 0 : multiplier * this.groupOf[unit].hazard(this.ageOf(unit));
  }

  /** The cumulative hazard that a unit meets in the next `duration` of operating time, if nothing else happens. */
  exposureOf(unit: number, duration: number): number {
    const pace = this.paceOf(unit);
    const load = this.load[unit];
    return pace === 0 || load === 0 ? 0 : load * this.groupOf[unit].exposure(this.ageOf(unit), pace * duration);
  }

  /** The same by `roughExposure`. */
  roughExposureOf(unit: number, group: UnitGroup, duration: number): number {
    const pace = group.paces[this.status[unit] + this.restraint[unit]];
    const load = this.load[unit];
    if (pace === 0 || load === 0) return 0;
    return (
      load * group.roughExposure(this.age[unit] + pace * (this.operatingTime - this.agedAt[unit]), pace * duration)
    );
  }

  /** The inverse of `exposureOf`, for a unit that can fail. */
  durationOf(unit: number, exposure: number): number {
    const life = this.groupOf[unit].life;
    return life ? life.residualLife(this.ageOf(unit), exposure / this.load[unit]) / this.paceOf(unit) : Infinity;
  }

  /** Which of its group's load factors now applies to a unit. */
  loadLevelOf(unit: number, group: UnitGroup): number {
    return group.isLoadedByRun ? this.failedRunBefore(unit, group) : Math.min(group.failed, group.loadReach);
  }

  private failedRunBefore(unit: number, { first, end, loadReach, isRing }: UnitGroup): number {
    const reach = Math.min(loadReach, (isRing ? end - 1 : unit) - first);
    let run = 0;
    for (let before = unit - 1; run < reach; before--, run++) {
      if (this.status[before < first ? before + end - first : before] < WAITING) break;
    }
    return run;
  }
}
