import { checkChoice, checkOptionNames, checkWhole } from "../../core/checks.js";
import { MethodError } from "../../core/errors.js";
import { JOB_OPTION_NAMES, type JobOptions, runJob } from "../../core/job.js";
import { withReport } from "../../display/displayable.js";
import type { Report } from "../../display/report.js";
import { type CompiledModel, compileModel, isStatic, unitName } from "../../model/compile.js";
import type { Model } from "../../model/types.js";
import { canReverse } from "../circuit/circuit.js";
import { snapshotOf } from "../snapshot.js";
import { TopEvent } from "../top-event.js";
import { perform, type Work } from "../work.js";
import { Catalogue } from "./catalogue.js";
import { type Family, minimalCutSets } from "./minimal.js";

/** Units whose failure together brings the system down, and of which none can be left out. */
export interface CutSet {
  units: string[];
  /** The chance that all of them are down. Given for fixed probabilities, with a `time`, and when listed by it. */
  probability?: number;
}

/** All the minimal cut sets of a tree. Each loop over it lists them afresh, finding only as many as it takes. */
export interface CutSets extends Iterable<CutSet> {
  /** How many there are: a string of digits if that is above `Number.MAX_SAFE_INTEGER`. */
  count: number | string;
  /** The first sets, up to this many. */
  first(count: number): CutSet[];
}

export interface CutSetsOptions extends JobOptions {
  /** List the smallest sets first (the default), or the most probable. */
  by?: "order" | "probability";
  /** When probabilities are taken. Without it: fixed probabilities, and repaired units in the long run. */
  time?: number;
}

export const SETS_SHOWN = 10;
/** Stands for minus the logarithm of 0. It is more than any product of chances that a number can hold. */
const COST_OF_IMPOSSIBLE = 1000;

/**
 * The minimal cut sets of a coherent tree: counted without being listed, and listed lazily.
 *
 * @example
 * const sets = await cutSets(model, { by: "probability", time: 1000 });
 * console.log(sets.count, sets.first(5));
 * for (const { units } of await cutSets(model)) if (units.length > 2) break;
 */
export async function cutSets(model: Model, options: CutSetsOptions = {}): Promise<CutSets> {
  checkOptionNames("cutSets", options, ["by", "time", ...JOB_OPTION_NAMES]);
  const by = checkChoice("by", options.by ?? "order", ["order", "probability"]);
  const compiled = compileModel(model);
  checkCoherent(compiled);
  const hasChances = by === "probability" || options.time !== undefined || isStatic(compiled);
  const down = hasChances ? snapshotOf(compiled, options.time, "the probability of a cut set").down : undefined;
  const catalogue = await runJob("cut sets", options, (job) => perform(catalogueOf(compiled), job));

  const costOf = (unit: number) =>
    down && by === "probability" ? Math.min(-Math.log(down[unit]), COST_OF_IMPOSSIBLE) : 1;
  function* list(most = Infinity): Generator<CutSet, void, void> {
    let listed = 0;
    for (const set of catalogue.list(costOf)) {
      if (listed++ >= most) return;
      const units = set.map((unit) => unitName(compiled, unit));
      yield down ? { units, probability: set.reduce((product, unit) => product * down[unit], 1) } : { units };
    }
  }
  const count = catalogue.count();
  const sets = Object.defineProperties(
    { count: count <= Number.MAX_SAFE_INTEGER ? Number(count) : String(count) },
    {
      first: { value: (most: number) => [...list(checkWhole("the count of cut sets", most, 0))] },
      [Symbol.iterator]: { value: list },
    },
  ) as CutSets;
  return withReport(sets, () => describeCutSets(model, sets.count, sets.first(SETS_SHOWN), by));
}

export function describeCutSets(
  model: Model,
  count: CutSets["count"],
  listed: readonly CutSet[],
  by: CutSetsOptions["by"],
): Report {
  const rows = listed.map(({ units, ...rest }) => ({ order: units.length, ...rest, units: units.join(", ") }));
  const caption =
    listed.length === count ? undefined : `The ${listed.length} ${by === "probability" ? "most probable" : "smallest"}`;
  return {
    title: `${count} minimal cut set${count === 1 ? "" : "s"}`,
    tables: rows.length > 0 ? [{ caption, rows, maxRows: Infinity }] : [],
    notes: model.components.some(({ coverage = 1 }) => coverage < 1)
      ? ["These are the cut sets of the gates. An uncovered failure also brings the system down, by itself."]
      : [],
  };
}

function checkCoherent({ structure }: CompiledModel): void {
  const gate = structure.gates.find(canReverse);
  if (!gate) return;
  const feature = `${gate.strict ? "a strict consecutive" : gate.kind === "not" ? "a not" : "an xor"} gate`;
  const name = gate.name === undefined ? "" : `, ${gate.name}`;
  throw new MethodError(
    `minimal cut sets need a coherent tree, and this one has ${feature}${name}; its probability and importance can still be found`,
  );
}

function* catalogueOf({ structure, unitCount }: CompiledModel): Work<Catalogue> {
  const families: Family[] = [];
  for (const diagram of yield* new TopEvent(structure).diagrams()) families.push(yield* minimalCutSets(diagram));
  return new Catalogue(unitCount, families);
}
