import type { Chance, Chances } from "./chances.js";
import type { Leaves } from "./leaves/leaf.js";

/**
 * Sets uncovered failures apart. Given that there is none, the units are still independent: their chances are changed
 * in place to those conditional ones. Returns the chances that there is an uncovered failure, and that there is none.
 */
export function separateUncovered(leaves: readonly Leaves[], units: Chances): Chance {
  let logNone = 0;
  for (const { first, count, coverage } of leaves) {
    if (coverage === 1) continue;
    const [down, up] = [units.down[first], units.up[first]];
    const uncovered = (1 - coverage) * down;
    const contained = up + coverage * down;
    logNone += count * (uncovered < 0.5 ? Math.log1p(-uncovered) : Math.log(contained));
    if (contained === 0) continue;
    units.down.fill((coverage * down) / contained, first, first + count);
    units.up.fill(up / contained, first, first + count);
  }
  return { down: 0 - Math.expm1(logNone), up: Math.exp(logNone) };
}
