import { neverRecovers } from "../../../model/recovery.js";
import { type State, WAITING } from "../../../simulation/engine/state.js";
import { StructureTracker } from "../../../simulation/engine/structure-tracker.js";
import type { Layout, Snapshot } from "./layout.js";
import { Relevance } from "./relevance.js";
import { Symmetry } from "./symmetry.js";

/** Says which states have the same future, so that the chain need hold only one of them. */
export class Keys {
  readonly relevance: Relevance | undefined;
  /** Whether a key can differ from its state. */
  readonly reduces: boolean;
  /** The steps of one `keyOf`. */
  readonly cost: number;
  private readonly symmetry: Symmetry;
  private readonly values: Int32Array;
  /** The kinds whose failures are for ever, with the number of each that is down in `lostTree`. */
  private readonly lost: { units: readonly number[]; condition: number; isUncertain: boolean; down: number }[];
  private readonly lostTree: StructureTracker | undefined;
  private readonly staysDown: boolean;

  constructor(state: State, layout: Layout) {
    const { structure, inspections } = state.model;
    this.relevance = Relevance.appliesTo(state, layout) ? new Relevance(state, layout) : undefined;
    this.symmetry = new Symmetry(state, layout);
    this.reduces = this.relevance !== undefined || !this.symmetry.isTrivial;
    this.cost = this.symmetry.cost + (this.relevance?.cost ?? 0);
    this.values = new Int32Array(layout.size + (this.reduces ? structure.gates.length : 0));
    this.staysDown = structure.isCoherent && neverRecovers(state.model);
    this.lost = layout.lumping.kinds.flatMap(({ group, units }, kind) => {
      if (group.repair || inspections.some((inspection) => inspection.units.includes(units[0]))) return [];
      return { units, condition: layout.firstWith(kind, WAITING), isUncertain: group.coverage < 1, down: 0 };
    });
    // Gates with a memory stay false in it, so it errs only on the safe side.
    if (structure.isCoherent && this.lost.length > 0 && !this.staysDown)
      this.lostTree = new StructureTracker(structure);
  }

  /** The engine must be in the state. The key is valid until the next call. */
  keyOf(snapshot: Snapshot): Snapshot {
    if (!this.reduces) return snapshot;
    const { values } = this;
    values.set(snapshot.values);
    this.relevance?.prune(values);
    this.symmetry.sort(values);
    return { values, queue: snapshot.queue };
  }

  /** For a state in which the system is down: whether failures that are never repaired keep it so by themselves. */
  isDownForGood({ values }: Snapshot): boolean {
    const { lost, lostTree } = this;
    if (this.staysDown || lost.some(({ condition, isUncertain }) => isUncertain && values[condition + 1] > 0))
      return true;
    if (!lostTree) return false;
    for (const kind of lost) {
      while (kind.down < values[kind.condition]) lostTree.flip(kind.units[kind.down++]);
      while (kind.down > values[kind.condition]) lostTree.flip(kind.units[--kind.down]);
    }
    return lostTree.topIsTrue;
  }
}
