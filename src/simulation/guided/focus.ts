import { type State, SWITCHING } from "../engine/state.js";
import type { UnitGroup } from "../engine/unit-group.js";
import { type FlatDiagram, flatDiagramOf } from "../structure/flat-diagram.js";
import { seriesPartsOf } from "./series-parts.js";

/** The part of a series system whose failures the present paths stand for. Units outside it follow their own laws. */
export class Focus {
  part = 0;
  groups: UnitGroup[] = [];
  unitCount = 0;
  diagram: FlatDiagram;
  /** By group: 1 if it is in the part. */
  readonly includes: Uint8Array;
  readonly isWhole: boolean;
  readonly parts: { groups: UnitGroup[]; diagram: FlatDiagram; inputs: number[] }[];

  constructor(private readonly state: State) {
    this.parts = seriesPartsOf(state.model).map(({ structure, inputs, groups }) => ({
      groups: groups.map((index) => state.groups[index]),
      diagram: flatDiagramOf(structure),
      inputs,
    }));
    this.isWhole = this.parts.length === 1;
    this.includes = new Uint8Array(state.groups.length);
    this.diagram = this.parts[0].diagram;
    this.turnTo(0);
  }

  turnTo(part: number): void {
    for (const { index } of this.groups) this.includes[index] = 0;
    this.part = part;
    this.groups = this.parts[part].groups;
    this.diagram = this.parts[part].diagram;
    this.unitCount = 0;
    for (const { index, spec } of this.groups) {
      this.includes[index] = 1;
      this.unitCount += spec.count;
    }
  }

  has(unit: number): boolean {
    return this.includes[this.state.groupOf[unit].index] === 1;
  }

  /** A unit that a dependency has disabled does not count. */
  get downCount(): number {
    const { status, regions } = this.state;
    if (this.isWhole && !regions) return this.state.downCount;
    let count = 0;
    for (const { first, end } of this.groups)
      for (let unit = first; unit < end; unit++) count += +(status[unit] >= SWITCHING);
    return count;
  }

  /** Whether the system is down on this part's account. */
  get isCauseOfOutage(): boolean {
    return this.state.isDown && (this.isWhole || this.part === this.causeOfOutage());
  }

  /** For a system that is down. Each outage is put down to one part, so that none counts twice. */
  causeOfOutage(): number {
    const { state, parts } = this;
    const { isDown, topIsTrue } = state.structure;
    if (topIsTrue) return parts.findIndex(({ inputs }) => inputs.some((node) => isDown[node] === 1));
    const uncovered = state.groupOf[state.isUncovered.indexOf(1)];
    return parts.findIndex(({ groups }) => groups.includes(uncovered));
  }
}
