import type { Interval } from "../math/interval.js";
import { MEASURES, type Measure } from "../model/types.js";
import type { Answer } from "./answer.js";
import type { MeasureName } from "./results.js";

export const MEASURE_NAMES: readonly MeasureName[] = [...MEASURES, "reliability", "availability"];

/** What the solvers and samplers find for a measure: itself, or the chance that it is the complement of. */
export function baseOf(measure: MeasureName): Measure {
  return measure === "reliability" || measure === "availability" ? `un${measure}` : measure;
}

export const isComplement = (measure: MeasureName): boolean => baseOf(measure) !== measure;

/** Below this, 1 − x has too few sound digits to pass without a word. */
const LEAST_SOUND_DIFFERENCE = 1e-6;
const MOST_RUNS = 8;
const TOO_SELDOM =
  "The system so seldom survives that the chance of it is not known to the precision asked for. Raise maxEvents or timeLimit.";

/**
 * Answers in the terms of `measure`, given a way to find its base. For a complement, `precision` is that of the smaller
 * side, and `bases` keeps the digits that a number near 1 has no room for.
 */
export async function answerFor<Found extends Answer>(
  measure: MeasureName,
  precision: number,
  findBase: (precision: number) => Promise<Found>,
): Promise<Found & { bases?: Interval[] }> {
  if (!isComplement(measure)) return findBase(precision);
  const found = await findToSmallerSide(precision, findBase);
  const { intervals: bases, complements, provenance } = found;
  const intervals = complements?.map((value) => ({ value, lower: value, upper: value })) ?? bases.map(oneMinus);
  if (provenance.method === "exact" && !complements && intervals.some(({ value }) => value < LEAST_SOUND_DIFFERENCE)) {
    provenance.warnings.push(
      `This solver finds the ${measure} as 1 minus the ${baseOf(measure)}, so a value below 1e-6 has few sound digits.`,
    );
  }
  return { ...found, intervals, bases };
}

function oneMinus({ value, lower, upper }: Interval): Interval {
  return { value: Math.max(0, 1 - value), lower: Math.max(0, 1 - upper), upper: Math.max(0, 1 - lower) };
}

/** A simulation aims at a share of the chance of failure. Where failure is the larger side, it must aim closer. */
async function findToSmallerSide<Found extends Answer>(
  precision: number,
  findBase: (precision: number) => Promise<Found>,
): Promise<Found> {
  let found = await findBase(precision);
  let { events } = found.provenance;
  for (let runs = 1, aim = precision; found.provenance.converged; runs++) {
    const { value, lower, upper } = oneMinus(found.intervals[found.intervals.length - 1]);
    const halfWidth = (upper - lower) / 2;
    if (value >= 0.5 || halfWidth <= precision * value) break;
    aim = Math.min(aim, halfWidth) * Math.min(0.8, Math.max(0.1, (0.9 * precision * value) / halfWidth));
    const next = runs < MOST_RUNS ? await findBase(aim) : undefined;
    events += next?.provenance.events ?? 0;
    if (next?.provenance.converged) found = next;
    else {
      found.provenance.converged = false;
      found.provenance.warnings.push(TOO_SELDOM);
    }
  }
  found.provenance.events = events;
  return found;
}
