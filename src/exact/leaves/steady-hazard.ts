import type { Chance } from "../chances.js";
import { chanceAfter } from "../renewal/remaining-life.js";
import type { ChancesAt } from "./leaf.js";

/** Two mean hazards that are this close are equal but for rounding. */
const EQUAL = 1e-10;

/**
 * Spares a solver of first failures most of its work. A repairable part soon has a constant hazard. Where two adjacent
 * stretches between solved times show the same one, the cumulative hazard is straight, and can be read off.
 */
export function withSteadyHazard(solve: ChancesAt): ChancesAt {
  const known: { time: number; exposure: number }[] = [];
  const hazardAfter = (i: number) =>
    i >= 0 && i + 1 < known.length
      ? (known[i + 1].exposure - known[i].exposure) / (known[i + 1].time - known[i].time)
      : Number.NaN;
  const readOff = (time: number): Chance | undefined => {
    const i = known.findLastIndex((point) => point.time <= time);
    const hazard = hazardAfter(i);
    const isSteady = [i - 1, i + 1].some((other) => Math.abs(hazardAfter(other) / hazard - 1) <= EQUAL);
    return isSteady ? chanceAfter(known[i].exposure + hazard * (time - known[i].time)) : undefined;
  };
  return async (times) => {
    const read = times.map(readOff);
    const open = times.filter((_, i) => !read[i]);
    const solved = await solve(open);
    for (const [i, { down, up }] of solved.entries()) {
      if (open[i] < Infinity) known.push({ time: open[i], exposure: down < 0.5 ? -Math.log1p(-down) : -Math.log(up) });
    }
    known.sort((a, b) => a.time - b.time);
    let next = 0;
    return read.map((chance) => chance ?? solved[next++]);
  };
}
