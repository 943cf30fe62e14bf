import type { CompiledRestriction } from "../../model/structure.js";
import type { Chance } from "./chance.js";
import type { Hazards } from "./hazards.js";
import type { History } from "./history.js";
import { ACTING, RegionSolver } from "./region-solver.js";
import type { Region, Regions } from "./regions.js";
import { type State, SWITCHING, WAITING } from "./state.js";
import { DORMANT, FREE, HELD_BACK } from "./unit-group.js";

/** Keeps gates with a memory, dependencies, the dormancy of spares and restrictions in step with the units. */
export class Logic {
  private readonly solver: RegionSolver;
  private readonly firstMemory: Uint8Array;
  /** By unit: the cells of the dependencies that may disable it. */
  private readonly disablers: number[][] = [];
  /** By node, for the region in hand. */
  private readonly isActive: Uint8Array;
  private readonly wasDown: Uint8Array;
  private readonly isHeldBack: Uint8Array;
  private readonly switchesBack: boolean;

  constructor(
    private readonly state: State,
    private readonly regions: Regions,
    private readonly history: History,
    private readonly hazards: Hazards,
  ) {
    const { dependencies, structure } = state.model;
    this.solver = new RegionSolver(state, regions);
    const byNode = () => new Uint8Array(regions.cellOfGate.length);
    [this.isActive, this.wasDown, this.isHeldBack] = [byNode(), byNode(), byNode()];
    this.switchesBack = structure.gates.some((gate) => gate.switchesBack);
    dependencies.forEach(({ disables }, index) => {
      for (const unit of disables) {
        this.disablers[unit] ??= [];
        this.disablers[unit].push(regions.cellOfDependency[index]);
      }
    });
    for (const region of regions.all) this.settleRegion(region, state.memory);
    this.firstMemory = state.memory.slice();
  }

  /** Whether every gate and dependency remembers just what it did at time 0. */
  get isAsAtStart(): boolean {
    return this.state.memory.every((value, cell) => value === this.firstMemory[cell]);
  }

  /** Call once all that happens at an instant has happened. With `isStart`, it ties with all that went before. */
  settle(chance: Chance, isStart = false): void {
    const { unsettled, memory } = this.state;
    for (let region = unsettled.pop(); region; region = unsettled.pop()) {
      this.settleRegion(region, isStart ? this.firstMemory : memory, chance);
    }
  }

  /** Makes all that follows from a memory that was written from outside. */
  refresh(region: Region): void {
    this.settleRegion(region, this.state.memory);
    for (const index of region.dependencies) this.disable(index);
  }

  /** Gives a unit a status in thought, between a mark of the history and its release. Nothing is left to chance. */
  suppose(unit: number, status: number): void {
    const region = this.regions.regionOf[unit];
    this.history.protect(unit);
    this.state.setStatus(unit, status);
    if (region) this.settleRegion(region, this.state.memory);
  }

  /** Whether the top gate would be true if this unit failed now. */
  isCritical(unit: number): boolean {
    this.history.mark();
    this.suppose(unit, WAITING);
    const { topIsTrue } = this.state.structure;
    this.history.release();
    return topIsTrue;
  }

  private settleRegion(region: Region, before: Uint8Array, chance?: Chance): void {
    this.solver.solve(region, before, chance);
    // A gate that switches back frees a spare, which one that has already had its turn may want.
    while (this.commit(region) && this.switchesBack) this.solver.solve(region, this.state.memory, chance);
    this.findActive(region);
    if (region.restricted.length > 0) this.findHeldBack(region);
    for (const unit of region.units) {
      const restraint = this.isHeldBack[unit] ? HELD_BACK : this.isActive[unit] ? FREE : DORMANT;
      if (restraint !== this.state.restraint[unit]) this.hazards.restrain(unit, restraint);
    }
  }

  /** Returns whether anything changed. */
  private commit({ firstCell, endOfGateCells, endCell, dependencies }: Region): boolean {
    const { state, solver } = this;
    let hasChanged = false;
    for (let cell = firstCell; cell < endCell; cell++) {
      if (state.memory[cell] === solver.cells[cell]) continue;
      hasChanged = true;
      this.history.protectCell(cell);
      state.setMemory(cell, solver.cells[cell]);
      if (cell >= endOfGateCells) this.disable(dependencies[cell - endOfGateCells]);
    }
    return hasChanged;
  }

  private disable(dependency: number): void {
    const { state } = this;
    for (const unit of state.model.dependencies[dependency].disables) {
      const isDisabled = +this.disablers[unit].some((cell) => state.memory[cell] === ACTING);
      if (isDisabled === state.isDisabled[unit]) continue;
      this.history.protect(unit);
      state.isDisabled[unit] = isDisabled;
      state.setStatus(unit, state.status[unit]);
    }
  }

  /** Activity passes down from each active spare gate to the input that it is using. */
  private findActive({ units, gates }: Region): void {
    const { isActive } = this;
    const { isAlwaysActive, cellOfGate } = this.regions;
    const { memory, model } = this.state;
    for (const unit of units) isActive[unit] = isAlwaysActive[unit];
    for (const node of gates) isActive[node] = isAlwaysActive[node];
    for (let i = gates.length - 1; i >= 0; i--) {
      const node = gates[i];
      const { kind, inputs } = model.structure.gates[node - model.unitCount];
      if (!isActive[node] || (kind !== "spare" && isAlwaysActive[node])) continue;
      for (let position = 0; position < inputs.length; position++) {
        if (kind !== "spare" || memory[cellOfGate[node] + 1 + position]) isActive[inputs[position]] = 1;
      }
    }
  }

  private findHeldBack(region: Region): void {
    const { solver, state } = this;
    for (const { inputs } of region.restrictions) for (const node of inputs) this.wasDown[node] = solver.isDown[node];
    for (const unit of region.restricted) {
      const canFail = state.status[unit] < SWITCHING && state.groupOf[unit].life !== undefined;
      if (canFail) solver.solve(region, state.memory, undefined, unit);
      this.isHeldBack[unit] = +(canFail && region.restrictions.some((restriction) => this.isBroken(restriction)));
    }
  }

  private isBroken({ rule, inputs }: CompiledRestriction): boolean {
    const { isDown } = this.solver;
    let down = 0;
    let hasNewFailure = false;
    for (let position = 0; position < inputs.length; position++) {
      const isNew = isDown[inputs[position]] > this.wasDown[inputs[position]];
      if (isNew && rule === "sequence" && down < position) return true;
      hasNewFailure ||= isNew;
      down += isDown[inputs[position]];
    }
    return rule === "mutex" && hasNewFailure && down > 1;
  }
}
