import type { Random } from "../../math/random.js";
import type { Path } from "./path.js";

/** The window's lower edge is the target over this. */
const WINDOW_WIDTH = 2;

/** Russian roulette for a path below the weight window. Returns whether it survives, with its weight raised to match. */
export function survivesRoulette(path: Path, importance: number, leastSurvival: number, random: Random): boolean {
  const survival = Math.max(leastSurvival, (WINDOW_WIDTH * path.weight * importance) / path.target);
  if (survival >= 1) return true;
  path.weight /= survival;
  return random.uniform() < survival;
}
