import { checkChoice, checkOptionNames, checkWhole } from "../../core/checks.js";
import { LimitError, reworded } from "../../core/errors.js";
import { JOB_OPTION_NAMES, type Job, type JobOptions, runJob } from "../../core/job.js";
import { withReport } from "../../display/displayable.js";
import type { Report } from "../../display/report.js";
import { type CompiledModel, compileModel, isStatic, unitName } from "../../model/compile.js";
import { staticEquivalent } from "../../model/static-equivalent.js";
import type { Model } from "../../model/types.js";
import { warningsAbout } from "../../model/warnings.js";
import { FALSE } from "../bdd/diagram.js";
import { snapshotOf } from "../snapshot.js";
import { modelAt } from "../timed-probabilities.js";
import { TopEvent } from "../top-event.js";
import { perform, type Work } from "../work.js";
import { Catalogue } from "./catalogue.js";
import { coherentDiagrams } from "./coherent.js";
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
  /** Reasons to doubt the model, or to read the sets with care. */
  warnings: string[];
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
const NOT_COHERENT =
  "The tree is not coherent, so these are the least sets that fail it while all other units work. A further failure may undo one, and a set's probability leaves out the units that must work.";

/**
 * The minimal cut sets of a tree: counted without being listed, and listed lazily. If the tree is not coherent, they
 * are the least sets that fail it while all other units work.
 *
 * @example
 * const sets = await cutSets(model, { by: "probability", time: 1000 });
 * console.log(sets.count, sets.first(5));
 * for (const { units } of await cutSets(model)) if (units.length > 2) break;
 */
export async function cutSets(model: Model, options: CutSetsOptions = {}): Promise<CutSets> {
  checkOptionNames("cutSets", options, ["by", "time", ...JOB_OPTION_NAMES]);
  const by = checkChoice("by", options.by ?? "order", ["order", "probability"]);
  const written = compileModel(model);
  const compiled = staticEquivalent(written) ?? written;
  const hasChances = by === "probability" || options.time !== undefined || hasFixedChances(compiled);
  const down = hasChances
    ? snapshotOf(modelAt(compiled, options.time), options.time, "the probability of a cut set").down
    : undefined;
  const { catalogue, isLogicLost } = await runJob("cut sets", options, (job) =>
    perform(catalogueOf(compiled, job), job).catch(suggestSimulation),
  );

  const costOf = (unit: number) =>
    down && by === "probability" ? Math.min(-Math.log(down[unit]), COST_OF_IMPOSSIBLE) : 1;
  const count = catalogue.count();
  function* list(most = Infinity): Generator<CutSet, void, void> {
    if (count === 0n) return;
    let listed = 0;
    for (const set of catalogue.list(costOf)) {
      if (listed++ >= most) return;
      const units = set.map((unit) => unitName(compiled, unit));
      yield down ? { units, probability: set.reduce((product, unit) => product * down[unit], 1) } : { units };
    }
  }
  const sets = Object.defineProperties(
    {
      count: count <= Number.MAX_SAFE_INTEGER ? Number(count) : String(count),
      warnings: [...warningsAbout(written), ...(isLogicLost ? [NOT_COHERENT] : [])],
    },
    {
      first: { value: (most: number) => [...list(checkWhole("the count of cut sets", most, 0))] },
      [Symbol.iterator]: { value: list },
    },
  ) as CutSets;
  return withReport(sets, () => describeCutSets(model, sets, sets.first(SETS_SHOWN), by));
}

export function describeCutSets(
  model: Model,
  { count, warnings }: Pick<CutSets, "count" | "warnings">,
  listed: readonly CutSet[],
  by: CutSetsOptions["by"],
): Report {
  const rows = listed.map(({ units, ...rest }) => ({
    order: units.length,
    ...rest,
    units: units.join(", ") || "(none: the top event is true while every unit works)",
  }));
  const caption =
    listed.length === count ? undefined : `The ${listed.length} ${by === "probability" ? "most probable" : "smallest"}`;
  return {
    title: `${count} minimal cut set${count === 1 ? "" : "s"}`,
    tables: rows.length > 0 ? [{ caption, rows, maxRows: Infinity }] : [],
    warnings,
    notes: model.components.some(({ coverage = 1 }) => coverage < 1)
      ? ["These are the cut sets of the gates. An uncovered failure also brings the system down, by itself."]
      : [],
  };
}

function suggestSimulation(error: unknown): never {
  if (!(error instanceof LimitError)) throw error;
  throw reworded(
    error,
    (cause) => `the cut sets cannot be counted: ${cause}. failureModes finds the likeliest by simulation.`,
  );
}

function hasFixedChances(model: CompiledModel): boolean {
  return isStatic(model) && !model.parameters?.slots.some(({ cell }) => cell.isTimed || cell.isUnknown);
}

function* catalogueOf(
  { structure, unitCount }: CompiledModel,
  job: Job,
): Work<{ catalogue: Catalogue; isLogicLost: boolean }> {
  const diagrams = yield* new TopEvent(structure, job).diagrams();
  const families: Family[] = [];
  for (const diagram of structure.isCoherent ? diagrams : yield* coherentDiagrams(diagrams, unitCount)) {
    families.push(yield* minimalCutSets(diagram));
  }
  const isConstant = diagrams[diagrams.length - 1].root >> 1 === FALSE;
  return { catalogue: new Catalogue(unitCount, families), isLogicLost: !structure.isCoherent && !isConstant };
}
