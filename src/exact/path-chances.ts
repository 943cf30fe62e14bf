import type { Job } from "../core/job.js";
import { compileModel } from "../model/compile.js";
import type { EventPath, EventTrees } from "../model/event-trees.js";
import { and, or } from "../model/gates.js";
import type { Structure } from "../model/structure.js";
import type { Gate, GateInput } from "../model/types.js";
import type { Chances } from "./chances.js";
import { foldConstants } from "./circuit/constants.js";
import { snapshotOf } from "./snapshot.js";
import { modelAt } from "./timed-probabilities.js";
import { TopEvent } from "./top-event.js";
import type { Work } from "./work.js";

type Paths = readonly EventPath[];

/** The chances of unions of paths. The fault trees are compiled and folded once for all of them. */
export class PathChances {
  private readonly formulas = new Map<Paths, boolean | Gate>();
  private readonly solved?: { structure: Structure; units: Chances; nodeOf: Map<Paths, number> };

  constructor({ paths: _, ...faultTrees }: EventTrees, unions: readonly Paths[], time: number | undefined) {
    for (const union of unions) this.formulas.set(union, formulaOf(union));
    const open = unions.filter((union) => typeof this.formulas.get(union) !== "boolean");
    if (open.length === 0) return;
    const written = compileModel({
      ...faultTrees,
      failsWhen: or(open.map((union) => this.formulas.get(union) as Gate)),
    });
    const model = modelAt(written, time);
    const nodes = model.structure.gates[model.structure.gates.length - 1].inputs;
    this.solved = {
      structure: foldConstants(model),
      units: snapshotOf(model, time, "the probability of a sequence"),
      nodeOf: new Map(open.map((union, i) => [union, nodes[i]])),
    };
  }

  /** The chance that at least one of the paths is taken. */
  *ofAny(union: Paths, job: Job): Work<number> {
    const node = this.solved?.nodeOf.get(union);
    if (!this.solved || node === undefined) return Number(this.formulas.get(union));
    const { structure, units } = this.solved;
    const part = under(structure, node);
    yield part.gates.length;
    return (yield* new TopEvent(part, job).chance(units)).down;
  }
}

function formulaOf(union: Paths): boolean | Gate {
  const possible = union.map(({ when }) => when).filter((when): when is GateInput[] => !when.includes(false));
  if (possible.length === 0 || possible.some((when) => when.length === 0)) return possible.length > 0;
  return or(possible.map(and));
}

/** The tree whose top is one of a structure's gates. */
function under(structure: Structure, top: number): Structure {
  const { unitCount, gates } = structure;
  const reached = new Set([top]);
  for (const node of reached)
    for (const input of gates[node - unitCount].inputs) if (input >= unitCount) reached.add(input);
  const nodes = Int32Array.from(reached).sort();
  const numberOf = new Map(Array.from(nodes, (node, index) => [node, unitCount + index]));
  const renumbered = Array.from(nodes, (node) => {
    const gate = gates[node - unitCount];
    return { ...gate, inputs: gate.inputs.map((input) => numberOf.get(input) ?? input) };
  });
  return { ...structure, gates: renumbered };
}
