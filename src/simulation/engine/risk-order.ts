import type { History } from "./history.js";
import type { Logic } from "./logic.js";
import { SPARE, type State, SWITCHING, WAITING, WORKING } from "./state.js";

/** Intensities this close are a tie: they differ only in the order of summation. */
const TIE = 1e-12;

/** Chooses the waiting unit whose repair leaves the lowest system failure intensity. */
export class RiskOrder {
  /** Units whose failure alone may bring the system down once the repair is done. */
  private readonly suspects: Int32Array;

  constructor(
    private readonly state: State,
    private readonly history: History,
    private readonly logic: Logic | undefined,
  ) {
    this.suspects = new Int32Array(state.model.unitCount);
  }

  choose(): number {
    const { queue, downCount, uncoveredCount, structure } = this.state;
    if (queue.size === 1 || (downCount < structure.fewestToFail && uncoveredCount === 0)) return queue.units[0];
    const suspectCount = this.listSuspects();
    let best = queue.units[0];
    if (suspectCount === 0) return best;
    let least = this.riskAfterRepair(best, suspectCount);
    for (let slot = 1; slot < queue.size; slot++) {
      const unit = queue.units[slot];
      const risk = this.riskAfterRepair(unit, suspectCount);
      const isTie = risk >= least * (1 - TIE) && least >= risk * (1 - TIE);
      if (isTie ? queue.keys[slot] < queue.keyOf(best) : risk < least) {
        best = unit;
        least = risk;
      }
    }
    return best;
  }

  private listSuspects(): number {
    const { structure, status, model, isDown } = this.state;
    // A repair never makes a unit critical in a coherent system that is up.
    const onlyCriticalOnes = model.structure.isCoherent && !isDown && !this.logic;
    if (onlyCriticalOnes && structure.isOneGate && structure.shortfall() > 1) return 0;
    let count = 0;
    for (let unit = 0; unit < model.unitCount; unit++) {
      if (!onlyCriticalOnes || (status[unit] < SWITCHING && structure.isCritical(unit))) this.suspects[count++] = unit;
    }
    return count;
  }

  /** Infinity if the system would still be down, and otherwise finite. */
  private riskAfterRepair(repaired: number, suspectCount: number): number {
    const { state, logic } = this;
    if (state.uncoveredCount > state.isUncovered[repaired]) return Infinity;
    const group = state.groupOf[repaired];
    const age = state.ageAfterRepair(repaired);
    const status = group.hasVacancy ? WORKING : SPARE;
    if (logic) {
      this.history.mark();
      logic.suppose(repaired, status);
    } else state.setStatus(repaired, status);
    const staysDown = state.structure.topIsTrue;
    let risk = 0;
    for (let i = 0; i < suspectCount && !staysDown; i++) {
      const unit = this.suspects[i];
      const own = state.groupOf[unit];
      if (state.structure.isDown[unit] || state.phase[unit] < own.phases - 1) continue;
      if (!(logic ?? state.structure).isCritical(unit)) continue;
      const multiplier = own.loadFactors[state.loadLevelOf(unit, own)] * state.paceOf(unit);
      if (multiplier > 0) risk += multiplier * own.hazard(unit === repaired ? age : state.ageOf(unit));
    }
    if (logic) this.history.release();
    else state.setStatus(repaired, WAITING);
    return staysDown ? Infinity : Math.min(risk, Number.MAX_VALUE);
  }
}
