import type { Random } from "../../math/random.js";
import type { Path } from "./path.js";

/** The window's lower edge is the target over this. */
const WINDOW_WIDTH = 2;
const ON_OLD_IMPORTANCE = { margin: 1.5, leastSurvival: 0.1 };

/** Russian roulette for paths below the weight window. A path that survives has its weight raised to match. */
export class Roulette {
  constructor(
    private readonly random: Random,
    private readonly leastSurvival: number,
  ) {}

  spares(path: Path, importance: number): boolean {
    return deservedBy(path, importance) >= 1;
  }

  survives(path: Path, importance: number): boolean {
    return this.play(path, importance, this.leastSurvival);
  }

  /** This saves an evaluation of most paths that are about to end. It rests on an older one, so it is gentler. */
  survivesOnOld(path: Path, importance: number): boolean {
    const { margin, leastSurvival } = ON_OLD_IMPORTANCE;
    return this.play(path, margin * importance, Math.max(leastSurvival, this.leastSurvival));
  }

  private play(path: Path, importance: number, leastSurvival: number): boolean {
    const deserved = deservedBy(path, importance);
    // An importance of 0 may be a blind spot. To face it again and again would leave no path to show that.
    const wasWrittenOff = path.isWrittenOff;
    path.isWrittenOff = importance === 0;
    if (deserved >= 1 || (wasWrittenOff && path.isWrittenOff)) return true;
    const survival = Math.max(leastSurvival, deserved);
    path.weight /= survival;
    return this.random.uniform() < survival;
  }
}

function deservedBy(path: Path, importance: number): number {
  return (WINDOW_WIDTH * path.weight * importance) / path.target;
}
