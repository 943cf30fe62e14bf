import type { CompiledModel } from "../../model/compile.js";
import { evaluateGate } from "../../model/evaluate.js";
import { automatonOf, type GateView, ruleOf } from "../../model/gate-rules.js";
import type { Chance } from "./chance.js";
import type { Region, Regions } from "./regions.js";
import { NO_UNIT, type State, SWITCHING } from "./state.js";

// A dependency's cell. Its trigger is down in the last two.
export const IDLE = 0;
export const ACTING = 1;
export const NOT_ACTING = 2;

/** Works out what a region comes to at an instant, from its units and its memory, and leaves the state alone. */
export class RegionSolver {
  /** The outcome, by node and by cell. */
  readonly isDown: Uint8Array;
  readonly cells: Uint8Array;
  private readonly model: CompiledModel;
  /** By node. */
  private readonly rules: (() => boolean)[] = [];
  /** By dependency: the units that it disables within its region. */
  private readonly disabled: Int32Array[];

  constructor(
    private readonly state: State,
    private readonly regions: Regions,
  ) {
    this.model = state.model;
    this.isDown = new Uint8Array(regions.cellOfGate.length);
    this.cells = new Uint8Array(state.memory.length);
    this.disabled = this.model.dependencies.map(({ disables }) => disables.filter((unit) => !!regions.regionOf[unit]));
    const claims = new Map<number, number[]>();
    for (const { gates } of regions.all) for (const node of gates) this.rules[node] = this.ruleFor(node, claims);
  }

  /**
   * Gates remember `before`, so all that goes down now is a tie. Dependencies are added until none is left to add, so
   * a circle of them never holds itself down. Without `chance`, one that may or may not act does not.
   */
  solve(region: Region, before: Uint8Array, chance?: Chance, alsoDown = NO_UNIT): void {
    const { isDown, cells, rules } = this;
    const { status, memory } = this.state;
    for (const unit of region.units) isDown[unit] = +(status[unit] >= SWITCHING || unit === alsoDown);
    for (let cell = region.endOfGateCells; cell < region.endCell; cell++) cells[cell] = IDLE;
    for (let hasSpread = true; hasSpread; ) {
      hasSpread = false;
      for (let cell = region.firstCell; cell < region.endOfGateCells; cell++) cells[cell] = before[cell];
      for (const node of region.gates) isDown[node] = +rules[node]();
      for (const index of region.dependencies) {
        const { trigger, probability } = this.model.dependencies[index];
        const cell = this.regions.cellOfDependency[index];
        if (cells[cell] !== IDLE || !isDown[trigger]) continue;
        cells[cell] = memory[cell] || ((chance?.happens(probability) ?? probability === 1) ? ACTING : NOT_ACTING);
        if (cells[cell] !== ACTING) continue;
        for (const unit of this.disabled[index]) {
          hasSpread ||= !isDown[unit];
          isDown[unit] = 1;
        }
      }
    }
  }

  /** `claims` collects, for each input of spare gates, the cells that say whether they are using it. */
  private ruleFor(node: number, claims: Map<number, number[]>): () => boolean {
    const { isDown, cells } = this;
    const gate = this.model.structure.gates[node - this.model.unitCount];
    const { inputs, kind } = gate;
    const { remember } = ruleOf(kind);
    if (!remember) {
      const automaton = automatonOf(gate);
      return () => evaluateGate(gate, isDown, automaton);
    }
    const cell = this.regions.cellOfGate[node];
    const claimsOn = Array.from(kind === "spare" ? inputs : [], (input, position) => {
      const all = claims.get(input) ?? [];
      claims.set(input, all);
      all.push(cell + 1 + position);
      return all;
    });
    const view: GateView = {
      gate,
      isDown: new Uint8Array(inputs.length),
      memory: cells.subarray(cell + 1, cell + 1 + inputs.length),
      isFree: (position) => claimsOn[position].every((claim) => cells[claim] === 0),
    };
    return () => {
      for (let i = 0; i < inputs.length; i++) view.isDown[i] = isDown[inputs[i]];
      cells[cell] = +remember(view);
      return cells[cell] === 1;
    };
  }
}
