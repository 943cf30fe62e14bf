import { type Axis, positionOn } from "./axis.js";
import type { Point } from "./trace.js";

/** The finest grid tried, in cells a side: about one a pixel. */
const FINEST_GRID = 512;

/** Coarsens a grid until what it keeps is within the budget. Each pass works on the survivors of the last. */
function coarsen(points: Point[], budget: number, keep: (points: Point[], cells: number) => Point[]): Point[] {
  let kept = points;
  for (let cells = FINEST_GRID; kept.length > budget && cells >= 4; cells = Math.floor(cells / 1.3)) {
    kept = keep(kept, cells);
  }
  return kept;
}

/** What a strip of a line must not lose: its extremes, those of its band, and any gap or doubt. */
const CLAIMS: ((point: Point) => number)[] = [
  ({ y }) => y,
  ({ y }) => -y,
  ({ y, lower = y }) => -lower,
  ({ y, upper = y }) => upper,
  ({ y }) => (Number.isNaN(y) ? 1 : Number.NaN),
  ({ isDoubtful }) => (isDoubtful ? 1 : Number.NaN),
];

/** Fewer points with the same outline: the ends of the line, and the extremes of each vertical strip. */
export function thinLine(points: Point[], budget: number, x: Axis): Point[] {
  return coarsen(points, budget, (candidates, cells) => {
    const winners = new Map<number, Point[]>();
    for (const point of candidates) {
      const strip = Math.floor(cells * positionOn(x, point.x));
      const best = winners.get(strip) ?? [];
      winners.set(strip, best);
      CLAIMS.forEach((claim, index) => {
        if (best[index] ? claim(point) > claim(best[index]) : !Number.isNaN(claim(point))) best[index] = point;
      });
    }
    const kept = new Set([candidates[0], candidates.at(-1), ...[...winners.values()].flat()]);
    return candidates.filter((point) => kept.has(point));
  });
}

/** One point in each occupied cell, and the last: crowds thin out, while the lone points of the tails all stay. */
export function thinCloud(points: Point[], budget: number, x: Axis, y: Axis): Point[] {
  return coarsen(points, budget, (candidates, cells) => {
    const occupied = new Set<number>();
    return candidates.filter((point, index) => {
      const cell =
        Math.floor(cells * positionOn(x, point.x)) * (cells + 1) + Math.floor(cells * positionOn(y, point.y));
      return (!occupied.has(cell) && occupied.add(cell)) || index === candidates.length - 1;
    });
  });
}
