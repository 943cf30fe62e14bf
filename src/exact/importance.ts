import { checkOptionNames } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { JOB_OPTION_NAMES, type Job, type JobOptions, runJob } from "../core/job.js";
import { withReport } from "../display/displayable.js";
import { type CompiledModel, compileModel, unitName } from "../model/compile.js";
import { staticEquivalent } from "../model/static-equivalent.js";
import type { Model } from "../model/types.js";
import { warningsAbout } from "../model/warnings.js";
import type { Chances } from "./chances.js";
import { completionChances } from "./cut-sets/completion.js";
import { snapshotOf } from "./snapshot.js";
import { modelAt } from "./timed-probabilities.js";
import { TopEvent } from "./top-event.js";
import { perform, QUICK_STEPS, type Work, within } from "./work.js";

/** How much one unit matters. Q is the chance that the system is down; Q₁ and Q₀ are Q given the unit down and up. */
export interface Importance {
  unit: string;
  /** The chance q that the unit is down. */
  probability: number;
  /** Q₁ − Q₀. It can be negative in a tree that is not coherent. */
  birnbaum: number;
  /** (Q₁ − Q₀) q / Q: the share of Q that a perfect unit would remove. */
  criticality: number;
  /**
   * The chance that a minimal cut set with this unit has failed, given that the system has.
   * Null if the tree is not coherent, or too large for this measure.
   */
  fussellVesely: number | null;
  /** Risk achievement worth, Q₁ / Q. */
  achievementWorth: number;
  /** Risk reduction worth, Q / Q₀. It is Infinity if the system cannot fail without this unit. */
  reductionWorth: number;
}

export interface ImportanceOptions extends JobOptions {
  /** When the system is looked at. Without it: fixed probabilities, and repaired units in the long run. */
  time?: number;
}

const MOST_FUSSELL_VESELY_STEPS = 4 * QUICK_STEPS;

/**
 * The exact importance of each unit to the chance that the system is down, the most critical first.
 * The units must be independent.
 *
 * @example
 * const rows = await importance(model, { time: 1000 });
 */
export async function importance(model: Model, options: ImportanceOptions = {}): Promise<Importance[]> {
  checkOptionNames("importance", options, ["time", ...JOB_OPTION_NAMES]);
  const written = modelAt(compileModel(model), options.time);
  const compiled = staticEquivalent(written) ?? written;
  const units = snapshotOf(compiled, options.time, "importance");
  const rows = await runJob("importance", options, (job) => perform(measureUnits(compiled, units, job), job));
  rows.sort((a, b) => b.criticality - a.criticality);
  const why = compiled.structure.isCoherent ? "is too large for it" : "is not coherent";
  const notes = rows[0].fussellVesely === null ? [`Fussell–Vesely importance is left out: the tree ${why}.`] : [];
  return withReport(rows, () => ({
    title: "Importance",
    tables: [{ rows }],
    warnings: warningsAbout(written),
    notes,
  }));
}

function* measureUnits(model: CompiledModel, units: Chances, job: Job): Work<Importance[]> {
  const top = new TopEvent(model.structure, job);
  const chances = yield* top.chancesByPart(units);
  const systemDown = chances.down[chances.down.length - 1];
  if (systemDown === 0)
    throw new InputError("importance is relative to the chance that the system is down, which is 0");
  const slopes = yield* top.slopes(chances, false);
  const { givenDown, givenUp } = yield* top.conditionals(chances, "down");
  const completions = top.multiplyDownwards((diagram) => completionChances(diagram, chances));
  const completes = top.isCoherent ? yield* within(MOST_FUSSELL_VESELY_STEPS, completions) : undefined;
  return Array.from(units.down, (probability, unit) => ({
    unit: unitName(model, unit),
    probability,
    birnbaum: slopes[unit],
    criticality: (slopes[unit] / systemDown) * probability,
    fussellVesely: completes ? Math.min(1, (completes[unit] / systemDown) * probability) : null,
    achievementWorth: givenDown[unit] / systemDown,
    reductionWorth: systemDown / givenUp[unit],
  }));
}
