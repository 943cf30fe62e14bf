import type { Random } from "../../math/random.js";
import type { Path } from "./path.js";

/** The window's lower edge is the target over this. */
const WINDOW_WIDTH = 2;

/** Russian roulette for a path below the weight window. Returns whether it survives, with its weight raised to match. */
export function survivesRoulette(path: Path, importance: number, leastSurvival: number, random: Random): boolean {
  const deserved = (WINDOW_WIDTH * path.weight * importance) / path.target;
  // An importance of 0 may be a blind spot. To face it again and again would leave no path to show that.
  const wasWrittenOff = path.isWrittenOff;
  path.isWrittenOff = importance === 0;
  if (deserved >= 1 || (wasWrittenOff && path.isWrittenOff)) return true;
  const survival = Math.max(leastSurvival, deserved);
  path.weight /= survival;
  return random.uniform() < survival;
}
