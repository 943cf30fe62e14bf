import type { Chance, Chances } from "../chances.js";
import { LIGHT_STEP, type Work } from "../work.js";
import { OpenRuns } from "./open-runs.js";

export interface RunRule {
  readonly k: number;
  readonly circular: boolean;
  readonly strict: boolean;
}

/** Smaller chances are dropped. As subnormal numbers they would be slow, and rounding would keep them from decaying. */
const NEGLIGIBLE = 1e-305;

/** How things stand at the end of a line. */
interface Ending extends Chance {
  /** The rest, whose fate a ring decides: by the length, from 1 to k − 1, of the run at the end. */
  shortRuns: Float64Array;
}

/**
 * The chances that a consecutive-k-out-of-n:F system is down and up, from sums and products alone.
 * A line costs O(n). A ring costs O(nk): it is one line for each length of the run that starts at its first unit.
 */
export function* consecutiveChance(rule: RunRule, units: Chances): Work<Chance> {
  const { k, circular, strict } = rule;
  const result = { down: 0, up: 0 };
  const settle = ({ down, up, shortRuns }: Ending, leadingRun: number): void => {
    result.down += down;
    result.up += up;
    for (let length = 1; length < k; length++) result[leadingRun + length >= k ? "down" : "up"] += shortRuns[length];
  };
  const steps = LIGHT_STEP * units.down.length;
  if (!circular) {
    settle(strict ? strictLine(k, units, 0, { untouched: 1 }) : ordinaryLine(k, units, 0, 1), 0);
    yield steps;
    return result;
  }

  let leading = 1;
  for (let run = 0; run < k && leading > 0; leading *= units.down[run++]) {
    const chance = leading * units.up[run];
    if (!strict) settle(ordinaryLine(k, units, run + 1, chance), run);
    else if (run === 0) settle(strictLine(k, units, 1, { untouched: chance }), 0);
    else settle(strictLine(k, units, run + 1, { closed: chance, mustEndInRun: true }), run);
    yield steps;
  }
  if (strict) settle(strictLine(k, units, k, { inLongRun: leading }), k);
  else result.down += leading;
  return result;
}

function ordinaryLine(k: number, units: Chances, from: number, chance: number): Ending {
  const runs = new OpenRuns(k, chance);
  let down = 0;
  for (let unit = from; unit < units.down.length; unit++) {
    const working = runs.total;
    if (working < NEGLIGIBLE) return { down, up: 0, shortRuns: new Float64Array(k) };
    down += runs.advance(units.down[unit], working * units.up[unit]);
  }
  const shortRuns = runs.byLength();
  return { down, up: shortRuns[0], shortRuns };
}

/** The chances with which a strict line starts. */
interface StrictStart {
  /** No unit has failed. */
  untouched?: number;
  /** Some have, no run is too short, and the last unit works. */
  closed?: number;
  /** No run is too short, and the last has reached k. */
  inLongRun?: number;
  /** The ring began with a short run, which only a run at the end can make long enough. */
  mustEndInRun?: boolean;
}

function strictLine(k: number, units: Chances, from: number, start: StrictStart): Ending {
  let { untouched = 0, closed = 0, inLongRun = 0 } = start;
  let spoilt = 0;
  // Here the runs are counted from their first failure, so that the empty run need not be subtracted from their total.
  const runs = new OpenRuns(k - 1, 0);
  for (let unit = from; unit < units.down.length; unit++) {
    const down = units.down[unit];
    const up = units.up[unit];
    const short = runs.total;
    if (untouched + closed + inLongRun + short < NEGLIGIBLE) {
      return { down: 0, up: spoilt, shortRuns: new Float64Array(k) };
    }
    const completed = runs.advance(down, (untouched + closed) * down);
    spoilt += short * up;
    closed = (closed + inLongRun) * up;
    inLongRun = inLongRun * down + completed;
    untouched = untouched < NEGLIGIBLE ? 0 : untouched * up;
  }
  const shortRuns = new Float64Array(k);
  shortRuns.set(runs.byLength(), 1);
  return start.mustEndInRun
    ? { down: inLongRun, up: spoilt + closed, shortRuns }
    : { down: inLongRun + closed, up: spoilt + untouched, shortRuns };
}
