import type { Random } from "../../math/random.js";
import type { FlatDiagram } from "./flat-diagram.js";

/** The chance of the top gate for independent units, and how it answers to each of them. */
export class TopChance {
  /** By slot. The caller fills in the units' chances of being down. */
  readonly chance: Float64Array;
  /** By slot: the derivative of the top's chance. */
  readonly slope: Float64Array;
  /** By slot. The caller fills in a direction for the units' chances, and the rest are the derivatives along it. */
  readonly drift: Float64Array;
  /** By slot: the derivative of `slope` along that direction. */
  readonly slopeDrift: Float64Array;

  diagram: FlatDiagram;

  /** It serves one of the diagrams at a time, at first the first. */
  constructor(diagrams: FlatDiagram[]) {
    const slotCount = diagrams.reduce((most, diagram) => Math.max(most, diagram.slotCount), 0);
    this.diagram = diagrams[0];
    this.chance = new Float64Array(slotCount);
    this.slope = new Float64Array(slotCount);
    this.drift = new Float64Array(slotCount);
    this.slopeDrift = new Float64Array(slotCount);
    this.chance[this.diagram.unitCount + 1] = 1;
  }

  use(diagram: FlatDiagram): void {
    if (diagram === this.diagram) return;
    this.clear(this.slope);
    this.clear(this.slopeDrift);
    this.diagram = diagram;
  }

  /** Only the slots that the diagram writes, which may be few of the units. */
  private clear(slots: Float64Array): void {
    const { firstUnit, endUnit, unitCount, slotCount } = this.diagram;
    if (endUnit === unitCount) slots.fill(0, firstUnit, slotCount);
    else slots.fill(0, firstUnit, endUnit).fill(0, unitCount, slotCount);
  }

  findChance(): number {
    const { chance } = this;
    const { firstDecision, asks, ifDown, ifUp, runStarts, top } = this.diagram;
    for (let run = 1, i = 0; run < runStarts.length; run++) {
      const down = chance[asks[i]];
      const up = 1 - down;
      for (const end = runStarts[run]; i < end; i++) {
        chance[firstDecision + i] = down * chance[ifDown[i]] + up * chance[ifUp[i]];
      }
    }
    return chance[top];
  }

  /** Call after `findChance`. */
  findSlopes(): void {
    const { chance, slope } = this;
    const { firstDecision, asks, ifDown, ifUp, runStarts, top } = this.diagram;
    this.clear(slope);
    slope[top] = 1;
    for (let run = runStarts.length - 2, i = asks.length - 1; run >= 0; run--) {
      const asked = asks[i];
      const down = chance[asked];
      const up = 1 - down;
      let slopeOfAsked = 0;
      for (const start = runStarts[run]; i >= start; i--) {
        const reach = slope[firstDecision + i];
        const high = ifDown[i];
        const low = ifUp[i];
        slopeOfAsked += reach * (chance[high] - chance[low]);
        slope[high] += reach * down;
        slope[low] += reach * up;
      }
      slope[asked] += slopeOfAsked;
    }
  }

  /** Call after `findSlopes`. Returns the drift of the top's chance. */
  findDrifts(): number {
    const { chance, slope, drift, slopeDrift } = this;
    const { firstDecision, asks, ifDown, ifUp, top } = this.diagram;
    for (let i = 0; i < asks.length; i++) {
      const down = chance[asks[i]];
      const gap = chance[ifDown[i]] - chance[ifUp[i]];
      drift[firstDecision + i] = drift[asks[i]] * gap + down * drift[ifDown[i]] + (1 - down) * drift[ifUp[i]];
    }
    this.clear(slopeDrift);
    for (let i = asks.length - 1; i >= 0; i--) {
      const reach = slope[firstDecision + i];
      const reachDrift = slopeDrift[firstDecision + i];
      const down = chance[asks[i]];
      const shift = reach * drift[asks[i]];
      slopeDrift[ifDown[i]] += reachDrift * down + shift;
      slopeDrift[ifUp[i]] += reachDrift * (1 - down) - shift;
      slopeDrift[asks[i]] +=
        reachDrift * (chance[ifDown[i]] - chance[ifUp[i]]) + reach * (drift[ifDown[i]] - drift[ifUp[i]]);
    }
    return drift[top];
  }

  /**
   * Call after `findChance`, on an exact diagram. Draws the units given that the top gate is true: those that it
   * depends on get a chance of 0 or 1, and the others keep theirs.
   */
  drawGivenTop(random: Random): void {
    const { chance } = this;
    const { unitCount, firstDecision, asks, ifDown, ifUp, top } = this.diagram;
    const demands: [slot: number, isTrue: boolean][] = [[top, true]];
    for (const [slot, isTrue] of demands) {
      if (slot < unitCount) chance[slot] = +isTrue;
      if (slot < firstDecision) continue;
      const i = slot - firstDecision;
      const viaDown = chance[asks[i]] * (isTrue ? chance[ifDown[i]] : 1 - chance[ifDown[i]]);
      const viaUp = (1 - chance[asks[i]]) * (isTrue ? chance[ifUp[i]] : 1 - chance[ifUp[i]]);
      const isDown = random.uniform() * (viaDown + viaUp) < viaDown;
      demands.push([asks[i], isDown], [isDown ? ifDown[i] : ifUp[i], isTrue]);
    }
  }
}
