import { LimitError } from "../core/errors.js";
import { type Curve, integrateInRounds, nodesIn, type Piece, pieceOf, type Range, valuesOf } from "./quadrature.js";

const TOLERANCE = 1e-10;
/** Times from e^−700 to e^700 are covered. */
const REACH = 700;
/** Over a wider range of log time, two rules can agree by both missing the part that matters. */
const WIDEST_TRUSTED = 2;
/** A survival below this could matter only by lasting 1e20 times longer. */
const NEGLIGIBLE = 1e-30;

/**
 * The integral of a survival function over all time. A system's has no one scale, and can drop in steps, which a general
 * integrator would miss. But it never rises, so its values at the ends of a piece bound that piece, however wide.
 * Where late times are costly, `early` is a time from which to walk up only as far as is needed. `bends` lists the
 * times up to some end at which the survival bends.
 */
export async function meanLife(survival: Curve, early?: number, bends?: (end: number) => number[]): Promise<number> {
  const known = new Map<number, number>();
  const at = (logTime: number) => known.get(Math.exp(logTime)) as number;
  const learn = async (logTimes: readonly number[]) => {
    const times = logTimes.map(Math.exp).filter((time) => !known.has(time));
    for (const [time, value] of await valuesOf(survival, times)) known.set(time, value);
  };

  const breaks = [-REACH, early === undefined ? REACH : Math.log(early)];
  await learn(breaks);
  for (let last = breaks[1]; last < REACH && at(last) > NEGLIGIBLE; breaks.push(last)) {
    last = Math.min(REACH, last + (at(last) > 0.1 ? WIDEST_TRUSTED : WIDEST_TRUSTED / 2));
    await learn([last]);
  }
  const end = breaks.find((logTime) => at(logTime) < TOLERANCE / 100) ?? REACH;
  const bent = (bends?.(Math.exp(end)) ?? []).map(Math.log).filter((logTime) => Math.abs(logTime) < REACH);
  // The least that the integral can be, by what is known so far.
  const least = () => [...known].reduce((most, [time, value]) => Math.max(most, time * value), 0);

  const bounded = (range: Range): Piece => {
    const [from, to] = range;
    const halfDuration = (Math.exp(to) * -Math.expm1(from - to)) / 2;
    return { range, value: (at(from) + at(to)) * halfDuration, error: Math.abs(at(from) - at(to)) * halfDuration };
  };
  const measure = async (ranges: Range[]) => {
    await learn(ranges.flat());
    const slight = 1e-3 * TOLERANCE * least();
    const needsRule = (range: Range) => range[1] - range[0] <= 1.001 * WIDEST_TRUSTED && bounded(range).error > slight;
    await learn(ranges.filter(needsRule).flatMap(nodesIn));
    const height = (logTime: number) => Math.exp(logTime) * at(logTime);
    return ranges.map((range) => (needsRule(range) ? pieceOf(range, nodesIn(range).map(height)) : bounded(range)));
  };
  const value = await integrateInRounds(
    measure,
    [...new Set(breaks.concat(bent))].sort((a, b) => a - b),
    TOLERANCE,
  );
  if ((at(REACH) ?? 0) * Math.exp(REACH) <= TOLERANCE * value) return value;
  throw new LimitError("the mean time to failure depends on times above 1e304");
}
