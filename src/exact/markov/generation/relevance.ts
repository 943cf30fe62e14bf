import { evaluateGate } from "../../../model/evaluate.js";
import { type CompiledGate, hasMemory, ruleOf } from "../../../model/gate-rules.js";
import { isRenewedAsOne, neverRecovers } from "../../../model/recovery.js";
import type { Regions } from "../../../simulation/engine/regions.js";
import { type State, WAITING } from "../../../simulation/engine/state.js";
import { MOST_GATES_TO_REDUCE } from "../limits.js";
import { isCoupled } from "./kinds.js";
import type { Layout } from "./layout.js";

// What a key says of a gate. The last two are for good.
const [UNSEEN, OPEN, DOWN, SAFE] = [0, 1, 2, 3];
/** What it says of a spare gate's input that is down, or in another's use. */
const LOST = 2;

/**
 * Blanks out of a state's key whatever can no longer bear on the top gate, so that states which differ only in that
 * become one. It needs failures to last: for ever, or until an inspection makes the whole system new.
 */
export class Relevance {
  /** By kind, for the state last seen: whether its failures matter. */
  readonly matters: Uint8Array;
  /** The steps of one `prune`. */
  readonly cost: number;
  private readonly gates: readonly CompiledGate[];
  private readonly unitCount: number;
  // By node.
  private readonly parents: number[][];
  private readonly disablers: number[][];
  private readonly canGoDown: Uint8Array;
  private readonly fate: Uint8Array;
  private readonly passesActivity: Uint8Array;
  /** Nodes that are open, and whose sources have yet to be seen. */
  private readonly pending: number[] = [];
  /** Units whose failures are felt outside the gates, and the nodes that always matter. */
  private readonly felt: number[];
  private readonly lasting: number[];

  constructor(
    private readonly state: State,
    private readonly layout: Layout,
  ) {
    const { unitCount, structure, dependencies, restrictions } = state.model;
    const { kinds } = layout.lumping;
    const nodeCount = unitCount + structure.gates.length;
    [this.gates, this.unitCount] = [structure.gates, unitCount];
    this.parents = Array.from({ length: nodeCount }, () => []);
    this.disablers = Array.from({ length: unitCount }, () => []);
    for (const [index, { inputs }] of this.gates.entries())
      for (const node of inputs) this.parents[node].push(unitCount + index);
    for (const [index, { disables }] of dependencies.entries())
      for (const unit of disables) this.disablers[unit].push(index);
    this.canGoDown = new Uint8Array(nodeCount);
    this.fate = new Uint8Array(nodeCount);
    this.passesActivity = new Uint8Array(nodeCount);
    this.matters = new Uint8Array(kinds.length);
    this.felt = kinds.flatMap(({ group, units }) => (isCoupled(group) || group.coverage < 1 ? units : []));
    this.lasting = [nodeCount - 1, ...restrictions.flatMap(({ inputs }) => [...inputs])];
    this.cost = 25 * (nodeCount + this.gates.reduce((sum, { inputs }) => sum + inputs.length, 0));
  }

  static appliesTo({ model, isPlain }: State, { lumping }: Layout): boolean {
    const { structure, unitCount } = model;
    // It looks at every unit, where a chain only counts them.
    const { length } = structure.gates;
    const isWorthwhile =
      length > 1 && length <= MOST_GATES_TO_REDUCE && unitCount <= (isPlain ? 4 : 50) * lumping.kinds.length;
    return structure.isCoherent && isWorthwhile && (neverRecovers(model) || isRenewedAsOne(model));
  }

  /** Looks at the engine's state. */
  survey(): void {
    const { fate, pending, unitCount, matters } = this;
    const { kindOf } = this.layout.lumping;
    this.state.structure.propagate();
    this.findWhatCanGoDown();
    fate.fill(UNSEEN);
    this.passesActivity.fill(0);
    for (const node of this.lasting) this.see(node);
    for (const unit of this.felt) if (this.state.regions) this.seeClaimants(unit, this.state.regions);
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (node >= unitCount) this.seeInputs(node);
      else
        for (const index of this.disablers[node])
          if (this.mayAct(index)) this.see(this.state.model.dependencies[index].trigger);
      if (this.state.regions) this.seeClaimants(node, this.state.regions);
    }
    matters.fill(0);
    for (const unit of this.felt) matters[kindOf[unit]] = 1;
    for (let unit = 0; unit < unitCount; unit++) if (fate[unit] === OPEN) matters[kindOf[unit]] = 1;
  }

  /** `key` is a copy of the engine's state, with room after it for a value for each gate. */
  prune(key: Int32Array): void {
    const { fate, unitCount, layout, state, gates } = this;
    const { firstOfKind, firstCell, firstSchedule, size, lumping } = layout;
    this.survey();
    for (let kind = 0; kind < lumping.kinds.length; kind++) {
      if (this.matters[kind]) continue;
      for (let at = firstOfKind[kind]; at < firstOfKind[kind + 1]; at++) key[at] = 0;
      for (const unit of lumping.kinds[kind].units) if (fate[unit] === DOWN) key[layout.firstWith(kind, WAITING)]++;
    }
    key.fill(0, firstCell, firstSchedule);
    for (let index = 0; index < gates.length; index++) {
      const node = unitCount + index;
      key[size + index] = fate[node];
      const cell = state.regions?.cellOfGate[node] ?? -1;
      if (fate[node] !== OPEN || cell < 0) continue;
      const { inputs, kind } = gates[index];
      for (let i = 0; i < inputs.length; i++) {
        key[firstCell + cell + 1 + i] =
          kind === "spare" && this.isLost(node, inputs[i]) ? LOST : state.memory[cell + 1 + i];
      }
    }
    state.model.dependencies.forEach(({ disables }, index) => {
      const cell = (state.regions as Regions).cellOfDependency[index];
      if (disables.some((unit) => this.matters[lumping.kindOf[unit]])) key[firstCell + cell] = state.memory[cell];
    });
  }

  private findWhatCanGoDown(): void {
    const { canGoDown, unitCount, gates, state } = this;
    const { isDown } = state.structure;
    for (let unit = 0; unit < unitCount; unit++) {
      canGoDown[unit] = isDown[unit] | +(state.groupOf[unit].life !== undefined || this.disablers[unit].length > 0);
    }
    for (let index = 0; index < gates.length; index++) {
      const gate = gates[index];
      const node = unitCount + index;
      if (isDown[node] || !hasMemory(gate)) canGoDown[node] = isDown[node] || +evaluateGate(gate, canGoDown);
      else {
        const first = (state.regions as Regions).cellOfGate[node] + 1;
        canGoDown[node] = +!ruleOf(gate.kind).isBlocked?.(state.memory.subarray(first, first + gate.inputs.length));
      }
    }
  }

  private see(node: number): void {
    if (this.fate[node] !== UNSEEN) return;
    this.fate[node] = this.state.structure.isDown[node] ? DOWN : this.canGoDown[node] ? OPEN : SAFE;
    if (this.fate[node] === OPEN) this.pending.push(node);
  }

  private seeInputs(node: number): void {
    const { inputs, kind } = this.gates[node - this.unitCount];
    for (const input of inputs) {
      if (kind === "spare" && this.isLost(node, input)) continue;
      this.see(input);
      // Even an input that cannot fail can be claimed.
      if (kind === "spare") this.seeClaimants(input, this.state.regions as Regions);
    }
  }

  /** A spare gate matters if it can take a node from another, or if the node's dormancy hangs on it. */
  private seeClaimants(node: number, regions: Regions): void {
    if (this.passesActivity[node]) return;
    this.passesActivity[node] = 1;
    for (const parent of this.parents[node]) {
      if (this.gates[parent - this.unitCount].kind === "spare") {
        if (!this.isLost(parent, node)) this.see(parent);
      } else if (!regions.isAlwaysActive[node] && !regions.isAlwaysActive[parent]) this.seeClaimants(parent, regions);
    }
  }

  private isLost(gate: number, input: number): boolean {
    const { memory, regions, structure } = this.state;
    if (structure.isDown[input]) return true;
    for (const rival of this.parents[input]) {
      const { kind, inputs } = this.gates[rival - this.unitCount];
      if (
        rival !== gate &&
        kind === "spare" &&
        memory[(regions as Regions).cellOfGate[rival] + 1 + inputs.indexOf(input)]
      )
        return true;
    }
    return false;
  }

  private mayAct(dependency: number): boolean {
    return this.state.memory[(this.state.regions as Regions).cellOfDependency[dependency]] === 0;
  }
}
