import { formatNumber } from "../display/numbers.js";
import { assess } from "../simulation/scoring/interval.js";
import type { Simulation } from "./simulate.js";

/** Two runs disagree if they lie further apart than this many times their joint half width: three standard errors. */
const MOST_GAP = 1.5;

/** Why a run by another sampler does not bear a doubtful run out, or undefined if it does. */
export function objectionOf(check: Simulation, doubtful: Simulation): string | undefined {
  const method = `the method "${check.provenance.method}"`;
  if (!check.provenance.converged) return `A check by ${method} did not converge, so nothing bears this value out.`;
  const [theirs, ours] = [check, doubtful].map(({ plan, tally }) => assess(plan, tally));
  const halfWidth = Math.hypot(theirs.upper - theirs.lower, ours.upper - ours.lower) / 2;
  if (Math.abs(theirs.value - ours.value) <= MOST_GAP * halfWidth) return undefined;
  return `A check by ${method} found ${formatNumber(theirs.value)} instead, which is more to be trusted.`;
}
