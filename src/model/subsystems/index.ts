import { type CompiledModel, compileModel } from "../compile.js";
import { canReverse } from "../gate-rules.js";
import type { CompiledGate, Structure } from "../structure.js";
import { Cut, type Part } from "./cut.js";
import { type Run, runsOf } from "./runs.js";
import { Submodels } from "./submodel.js";
import { Ties } from "./ties.js";

/** A part of a model that is independent of the rest, as a model of its own. */
export interface Subsystem {
  readonly model: CompiledModel;
  /** How many like parts it stands for. */
  readonly copies: number;
}

/** A static tree whose units are independent: first those of `runs`, then the copies of each subsystem. */
export interface Split {
  readonly runs: readonly Run[];
  readonly subsystems: readonly Subsystem[];
  readonly structure: Structure;
}

/**
 * Sets apart the least subsystems that leave a static tree of independent units. The system is down just when that tree
 * is true of what is down. With `untilFailure`, it has failed just when the tree is true of what has ever been down.
 * Undefined if the model is all of a piece.
 */
export function splitModel(model: CompiledModel, untilFailure: boolean): Split | undefined {
  return split(model, new Ties(model, untilFailure));
}

/**
 * The finest independent subsystems of which any one brings the system down: the model itself, if it is all of a piece.
 * With `untilFailure`, they need be independent only until then.
 */
export function splitInSeries(model: CompiledModel, untilFailure: boolean): readonly Subsystem[] {
  const ties = new Ties(model, untilFailure);
  ties.bringIntoSeries(new Uint8Array(ties.isTied.length).fill(1));
  ties.isTied.fill(1, 0, model.unitCount);
  return split(model, ties)?.subsystems ?? [{ model, copies: 1 }];
}

/** A model as its own one subsystem. */
export function unsplit(model: CompiledModel): Split {
  const inputs = Int32Array.of(0);
  const gate = { kind: "or", name: undefined, k: 1, width: 1, circular: false, strict: false, inputs } as const;
  return { runs: [], subsystems: [{ model, copies: 1 }], structure: { unitCount: 1, gates: [gate], isCoherent: true } };
}

function split(model: CompiledModel, ties: Ties): Split | undefined {
  const { unitCount, structure } = model;
  const { kept, parts } = new Cut(structure, ties);
  const ascending = (nodes: Iterable<number>) => [...new Set(nodes)].sort((a, b) => a - b);
  const units = ascending([...kept.values()].flat().filter((node) => node < unitCount && !parts.has(node)));
  const distinctParts = new Set(parts.values());
  if (units.length + distinctParts.size === 1) return undefined;

  const kinds = sortIntoKinds(model, distinctParts, ties);
  const leaves = [...units, ...kinds.flatMap(({ copies }) => copies)];
  const gateNodes = ascending(kept.keys());
  const numbers = new Map([...leaves, ...gateNodes].map((node, number) => [node, number]));
  const numberOf = (node: number) => numbers.get(parts.get(node) ?? node) as number;
  const gates = gateNodes.map((node) =>
    withInputs(structure.gates[node - unitCount], Int32Array.from(kept.get(node) as number[], numberOf)),
  );
  const isCoherent = !gates.some(canReverse);
  return {
    // Units with imperfect coverage are left only in series, where it changes nothing.
    runs: runsOf(model, units).map((run) => ({ ...run, coverage: 1 })),
    subsystems: kinds.map(({ model, copies }) => ({ model, copies: copies.length })),
    structure: { unitCount: leaves.length, gates, isCoherent },
  };
}

function sortIntoKinds(whole: CompiledModel, parts: Iterable<Part>, ties: Ties) {
  const kinds = new Map<string, { model: CompiledModel; copies: Part[] }>();
  const submodels = new Submodels(whole, ties);
  for (const part of parts) {
    const key = JSON.stringify(submodels.of(part, true));
    const kind = kinds.get(key) ?? { model: compileModel(submodels.of(part, false)), copies: [] };
    kinds.set(key, kind);
    kind.copies.push(part);
  }
  return [...kinds.values()];
}

/** Only a junction can have gained inputs. */
function withInputs(gate: CompiledGate, inputs: Int32Array): CompiledGate {
  if (inputs.length === gate.inputs.length) return { ...gate, inputs };
  const [kind, k] = gate.kind === "and" ? (["and", inputs.length] as const) : (["or", 1] as const);
  return { ...gate, kind, k, width: inputs.length, circular: false, inputs };
}
