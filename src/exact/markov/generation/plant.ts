import type { CompiledModel } from "../../../model/compile.js";
import type { Group } from "../../../model/groups.js";
import { ages, constantRate, switches } from "./features.js";
import { isCoupled, type Kind, lumpUnits } from "./kinds.js";
import { LumpedTree } from "./lumped-tree.js";
import { IN_REPAIR, LOST, SPARE, type State, SWITCHING, UNCOVERED, WAITING, WORKING } from "./state.js";

/** A kind with its rates, each 0 for what never happens. */
export interface RatedKind extends Kind {
  /** For a kind that ages this is 1, and multiplies the hazard of its clock. */
  readonly failureRate: number;
  readonly repairRate: number;
  readonly switchRate: number;
  /** Its place in `Plant.ageing` plus one, or 0 for a constant hazard. */
  readonly clock: number;
  /** The kinds that share its spares and load, in order, itself included. Empty if it depends on no others. */
  readonly fellows: readonly number[];
}

/** A model in terms of kinds, and what can be read off one of its states. */
export class Plant {
  readonly kinds: readonly RatedKind[];
  readonly ageing: readonly Group[];
  /** Steps of work so far, which the caller collects. */
  work = 0;
  private readonly tree: LumpedTree;

  constructor(readonly model: CompiledModel) {
    const lumping = lumpUnits(model);
    const groups = lumping.kinds.map(({ group }) => group);
    this.tree = new LumpedTree(model.structure, lumping);
    this.ageing = [...new Set(groups.filter(ages))];
    this.kinds = lumping.kinds.map(({ group, firstUnit, size }) => ({
      group,
      firstUnit,
      size,
      failureRate: group.life ? (constantRate(group.life) ?? 1) : 0,
      repairRate: constantRate(group.repair) ?? 0,
      switchRate: switches(group) ? (constantRate(group.switchover) ?? 0) : 0,
      clock: this.ageing.indexOf(group) + 1,
      fellows: isCoupled(group) ? groups.flatMap((other, kind) => (other === group ? kind : [])) : [],
    }));
  }

  isDown(state: State): boolean {
    let hasUncovered = false;
    for (let kind = 0; kind < this.kinds.length; kind++) {
      this.tree.down[kind] = this.kinds[kind].size - state.count(kind, WORKING) - state.count(kind, SPARE);
      hasUncovered ||= state.count(kind, WAITING + UNCOVERED) + state.count(kind, IN_REPAIR + UNCOVERED) > 0;
    }
    return hasUncovered || this.treeIsTrue();
  }

  /** Whether the units that will never be repaired keep the system down by themselves. */
  isDownForGood(state: State): boolean {
    if (!this.model.structure.isCoherent) return false;
    for (let kind = 0; kind < this.kinds.length; kind++) this.tree.down[kind] = state.count(kind, LOST);
    return this.treeIsTrue();
  }

  /** The summed hazard of the units whose failure alone would make the top gate true; infinite if the system is down. */
  risk(state: State): number {
    if (this.isDown(state)) return Infinity;
    let risk = 0;
    for (const [kind, { group }] of this.kinds.entries()) {
      const exposed = state.count(kind, WORKING) + group.dormancy * state.count(kind, SPARE);
      if (exposed === 0) continue;
      this.tree.down[kind]++;
      if (this.treeIsTrue()) risk += exposed * this.hazard(state, kind);
      this.tree.down[kind]--;
    }
    return risk;
  }

  /** The failure rate of one working unit, under its load. */
  hazard(state: State, kind: number): number {
    const { failureRate, fellows, group } = this.kinds[kind];
    if (!group.load) return failureRate;
    const { on, factors, circular } = group.load;
    let failed = 0;
    if (on === "groupFailures") for (const fellow of fellows) failed += this.failed(state, fellow);
    else {
      const place = kind - fellows[0];
      const longest = circular ? fellows.length - 1 : place;
      while (failed < longest && this.failed(state, fellows.at(place - failed - 1) as number) > 0) failed++;
    }
    return failureRate * factors[Math.min(failed, factors.length - 1)];
  }

  /** Whether fewer units of a kind's group are working or being switched in than should be. */
  hasVacancy(state: State, kind: number): boolean {
    const { fellows, group } = this.kinds[kind];
    let inPlace = 0;
    for (const fellow of fellows) inPlace += state.count(fellow, WORKING) + state.count(fellow, SWITCHING);
    return inPlace < group.active;
  }

  private failed(state: State, kind: number): number {
    return this.kinds[kind].size - state.count(kind, WORKING) - state.count(kind, SPARE) - state.count(kind, SWITCHING);
  }

  private treeIsTrue(): boolean {
    this.work += this.tree.cost;
    return this.tree.isTrue();
  }
}
