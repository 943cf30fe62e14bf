import { heedsOrder } from "../../../model/gate-rules.js";
import { contestedSpares } from "../../../model/spares.js";
import type { State } from "../../../simulation/engine/state.js";
import { MOST_GATES_TO_REDUCE } from "../limits.js";
import { crewsAreScarce } from "./features.js";
import { behaviourOf, isCoupled, placesInTree } from "./kinds.js";
import { LabelledGraph } from "./labelled-graph.js";
import type { Layout } from "./layout.js";

/** Sorts the parts of a key that the model cannot tell apart, such as like subtrees, so that mirror images become one. */
export class Symmetry {
  /** Sets of like parts, inner ones first. A part is a list of positions in the key. */
  private readonly classes: Int32Array[][];
  /** The steps of one `sort`. */
  readonly cost: number;

  constructor(state: State, layout: Layout) {
    // The order of a queue tells all parts apart.
    const isHopeless =
      crewsAreScarce(state.model) ||
      layout.lumping.kinds.length === 1 ||
      state.model.structure.gates.length > MOST_GATES_TO_REDUCE;
    this.classes = isHopeless ? [] : graphOf(state, layout).likeParts();
    this.cost = 4 * this.classes.flat().reduce((sum, part) => sum + part.length, 0);
  }

  get isTrivial(): boolean {
    return this.classes.length === 0;
  }

  sort(key: Int32Array): void {
    for (const parts of this.classes) {
      for (let next = 1; next < parts.length; next++) {
        for (let i = next; i > 0 && swapIfGreater(key, parts[i - 1], parts[i]); ) i--;
      }
    }
  }
}

function swapIfGreater(key: Int32Array, left: Int32Array, right: Int32Array): boolean {
  let i = 0;
  while (i < left.length && key[left[i]] === key[right[i]]) i++;
  if (i === left.length || key[left[i]] < key[right[i]]) return false;
  for (; i < left.length; i++) {
    const value = key[left[i]];
    key[left[i]] = key[right[i]];
    key[right[i]] = value;
  }
  return true;
}

const range = (first: number, end: number) => Array.from({ length: end - first }, (_, i) => first + i);

/** All that the rules of a model go by, so that a swap which keeps this graph keeps its transitions. */
function graphOf(state: State, layout: Layout): LabelledGraph {
  const { model, regions, schedules } = state;
  const { kinds, kindOf } = layout.lumping;
  const graph = new LabelledGraph();
  kinds.forEach(({ group, units }, kind) => {
    const colour = isCoupled(group) ? `kind ${kind}` : `${units.length} ${behaviourOf(group)}`;
    graph.add(colour, range(layout.firstOfKind[kind], layout.firstOfKind[kind + 1]));
  });
  const vertexOfGate: number[] = [];
  const vertexOf = (node: number) => (node < model.unitCount ? kindOf[node] : vertexOfGate[node - model.unitCount]);
  // All units of a kind stand in a list equally often, so the first can stand for them all.
  const linkAll = (vertex: number, nodes: Iterable<number>, isOrdered = false) => {
    for (const [position, node] of [...nodes].entries()) {
      if (node >= model.unitCount || kinds[kindOf[node]].units[0] === node)
        graph.link(vertex, vertexOf(node), isOrdered ? position + 1 : 0);
    }
  };
  const contested = new Set(contestedSpares(model));
  const pools = poolsOf(state, layout);
  model.structure.gates.forEach((gate, index) => {
    const { inputs, name: _, ...settings } = gate;
    const isUnique = contested.has(gate) || index === model.structure.gates.length - 1;
    const cell = regions?.cellOfGate[model.unitCount + index] ?? -1;
    const positions = [layout.size + index, ...(cell < 0 ? [] : [layout.firstCell + cell])];
    const vertex = graph.add(isUnique ? `gate ${index}` : JSON.stringify(settings), positions);
    vertexOfGate.push(vertex);
    if (cell < 0) linkAll(vertex, inputs, heedsOrder(gate));
    for (let i = 0, rank = 0; i < inputs.length && cell >= 0; i++) {
      if (!(i > 0 && pools[inputs[i]] !== undefined && pools[inputs[i]] === pools[inputs[i - 1]])) rank++;
      const memory = graph.add("memory", [layout.firstCell + cell + 1 + i]);
      graph.link(vertex, memory, rank);
      graph.link(memory, vertexOf(inputs[i]), 0);
    }
  });
  model.dependencies.forEach(({ trigger, disables, probability }, index) => {
    const vertex = graph.add(`dependency ${probability}`, [layout.firstCell + (regions?.cellOfDependency[index] ?? 0)]);
    graph.link(vertex, vertexOf(trigger), 1);
    linkAll(vertex, disables);
  });
  for (const { rule, inputs } of model.restrictions) linkAll(graph.add(rule, []), inputs, rule === "sequence");
  for (const { units, ownShare, events } of model.commonCauses) {
    const laws = events.map(({ life, probability, count, strikes }) => [life, probability, count, strikes?.[0].length]);
    linkAll(graph.add(JSON.stringify([ownShare, laws]), []), units);
  }
  schedules.forEach(({ units, ...settings }, index) => {
    // The caller tells the jumps at fixed times apart.
    const colour = typeof settings.every === "number" ? `schedule ${index}` : JSON.stringify(settings);
    linkAll(graph.add(colour, [layout.firstSchedule + index]), units);
  });
  return graph;
}

/** By unit: a name shared by like spares that stand side by side wherever they are listed, so that any will do. */
function poolsOf({ model }: State, { lumping }: Layout): (string | undefined)[] {
  const takesAny = model.structure.gates.filter(({ kind, switchesBack }) => kind === "spare" && !switchesBack);
  const places = placesInTree(model, (gate) => heedsOrder(gate) && !takesAny.includes(gate));
  const pools: (string | undefined)[] = [];
  for (const { inputs } of takesAny) {
    for (const unit of inputs.filter((node) => node < model.unitCount)) {
      const { group } = lumping.kinds[lumping.kindOf[unit]];
      if (!group.isPhased && !isCoupled(group)) pools[unit] = `${places[unit]} ${behaviourOf(group)}`;
    }
  }
  const scattered = takesAny.flatMap(({ inputs }) => {
    const runs = Array.from(inputs, (node) => pools[node]).filter((pool, i, all) => pool !== all[i - 1]);
    return runs.filter((pool, i) => runs.indexOf(pool) < i);
  });
  return pools.map((pool) => (scattered.includes(pool) ? undefined : pool));
}
