import { LimitError } from "../../core/errors.js";
import { type Diagram, type Edge, FALSE, TRUE } from "../../exact/bdd/diagram.js";
import { TopEvent } from "../../exact/top-event.js";
import { type Work, within } from "../../exact/work.js";
import type { Structure } from "../../model/structure.js";

/** Samplers walk the diagram at every step, so one larger than this costs more than it helps. */
const MOST_EXACT_NODES = 40_000;
const MOST_NODES = 2_000_000;
const MOST_STEPS = 2_000_000;

/**
 * The structure function as one list of decisions. Slots 0 … unitCount − 1 are the units, the next two are false and
 * true, and decision `d` fills slot `firstDecision + d`: it copies slot `ifDown[d]` or `ifUp[d]`, as slot `asks[d]` says.
 */
export interface FlatDiagram {
  readonly unitCount: number;
  /** The units that it asks about lie from the first of these up to the second. */
  readonly firstUnit: number;
  readonly endUnit: number;
  readonly firstDecision: number;
  readonly slotCount: number;
  readonly asks: Int32Array;
  readonly ifDown: Int32Array;
  readonly ifUp: Int32Array;
  /** Decisions `runStarts[r]` … `runStarts[r + 1] − 1` all ask the same slot. */
  readonly runStarts: Int32Array;
  readonly top: number;
  /** False when it was built gate by gate, so that chances and distances count a repeated unit once for each use. */
  readonly isExact: boolean;
}

const built = new WeakMap<Structure, FlatDiagram | LimitError>();

/** Throws a `LimitError` if even a single gate is too large. */
export function flatDiagramOf(structure: Structure): FlatDiagram {
  const diagram = built.get(structure) ?? whole(structure) ?? gateByGate(structure);
  built.set(structure, diagram);
  if (diagram instanceof LimitError) throw diagram;
  return diagram;
}

function whole(structure: Structure): FlatDiagram | undefined {
  const diagrams = diagramsOf(structure);
  const size = diagrams?.reduce((sum, { level }) => sum + level.length, 0) ?? Infinity;
  if (!diagrams || size > (structure.gates.length > 1 ? MOST_EXACT_NODES : MOST_NODES)) return undefined;
  const builder = new Builder(structure.unitCount);
  const units = Array.from({ length: structure.unitCount }, (_, unit) => unit);
  return builder.finish(builder.append(diagrams, units), true);
}

function gateByGate({ unitCount, gates }: Structure): FlatDiagram | LimitError {
  const builder = new Builder(unitCount);
  const slotOf = Array.from({ length: unitCount }, (_, unit) => unit);
  for (const gate of gates) {
    const inputs = gate.inputs.map((_, position) => position);
    const diagrams = diagramsOf({ unitCount: inputs.length, gates: [{ ...gate, inputs }], isCoherent: false });
    if (!diagrams || builder.size > MOST_NODES) {
      return new LimitError(`the ${gate.kind} gate with ${inputs.length} inputs is too large to steer by`);
    }
    slotOf.push(
      builder.append(
        diagrams,
        Array.from(gate.inputs, (node) => slotOf[node]),
      ),
    );
  }
  return builder.finish(slotOf[slotOf.length - 1], false);
}

function diagramsOf(structure: Structure): Diagram[] | undefined {
  // Simplifying and ordering a tree are not counted as steps.
  if (structure.gates.reduce((sum, { inputs }) => sum + inputs.length, 0) > MOST_STEPS / 4) return undefined;
  const work: Work<Diagram[] | undefined> = within(MOST_STEPS, new TopEvent(structure).diagrams());
  for (let pause = work.next(); ; pause = work.next()) if (pause.done) return pause.value;
}

class Builder {
  private readonly asks: number[] = [];
  private readonly ifDown: number[] = [];
  private readonly ifUp: number[] = [];

  constructor(private readonly unitCount: number) {}

  get size(): number {
    return this.asks.length;
  }

  /** Adds a tree's modules, given the slots of its variables, and returns the slot of its top. */
  append(modules: Diagram[], slotOfPart: number[]): number {
    for (const { root, level, low, high, parts } of modules) {
      // An edge and its complement get a slot each, if they are reached at all.
      const isReached = new Uint8Array(2 * level.length);
      isReached[root] = 1;
      for (let edge: Edge = isReached.length - 1; edge > TRUE; edge--) {
        if (isReached[edge]) isReached[low[edge >> 1] ^ (edge & 1)] = isReached[high[edge >> 1] ^ (edge & 1)] = 1;
      }
      const slotOf = new Int32Array(isReached.length);
      slotOf[FALSE] = this.unitCount;
      slotOf[TRUE] = this.unitCount + 1;
      const edges = [...isReached.keys()].filter((edge) => edge > TRUE && isReached[edge]);
      for (const edge of edges.sort((a, b) => level[b >> 1] - level[a >> 1])) {
        slotOf[edge] = this.unitCount + 2 + this.size;
        this.asks.push(slotOfPart[parts[level[edge >> 1]]]);
        this.ifDown.push(slotOf[high[edge >> 1] ^ (edge & 1)]);
        this.ifUp.push(slotOf[low[edge >> 1] ^ (edge & 1)]);
      }
      slotOfPart.push(slotOf[root]);
    }
    return slotOfPart[slotOfPart.length - 1];
  }

  finish(top: number, isExact: boolean): FlatDiagram {
    const { unitCount } = this;
    const [asks, ifDown, ifUp] = [this.asks, this.ifDown, this.ifUp].map((slots) => Int32Array.from(slots));
    const runStarts = Int32Array.from([...asks.keys(), this.size].filter((i) => i === 0 || asks[i] !== asks[i - 1]));
    const units = [...asks, top].filter((slot) => slot < unitCount);
    return {
      unitCount,
      firstUnit: units.reduce((least, unit) => Math.min(least, unit), unitCount),
      endUnit: units.reduce((most, unit) => Math.max(most, unit + 1), 0),
      firstDecision: unitCount + 2,
      slotCount: unitCount + 2 + this.size,
      asks,
      ifDown,
      ifUp,
      runStarts,
      top,
      isExact,
    };
  }
}
