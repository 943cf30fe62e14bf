import { LimitError } from "../core/errors.js";
import type { Fall } from "./kaplan-meier.js";
import type { Points, Tally } from "./tally.js";
import { type Cover, turnbullVariances } from "./turnbull-variance.js";

const MOST_ROUNDS = 5000;
/** The search ends when no cell would gain more than this share by a step of self-consistency. */
const TOLERANCE = 1e-9;
/** A share of one unit's mass, below which a cell counts as empty. */
const EMPTY = 1e-6;

interface Cells {
  cells: { since: number; time: number }[];
  covers: Cover[];
}

/**
 * Turnbull's estimate for any censoring: the distribution of greatest likelihood, with no family assumed.
 * A late entry divides the likelihood by the mass beyond it, and so is a cover of negative weight.
 */
export function turnbull(data: Tally): Fall[] {
  const { cells, covers } = untilNoneSurvive(innermostCells(data));
  const units = covers.reduce((sum, { weight }) => sum + Math.max(0, weight), 0);
  const failedBefore = maximiseMasses(covers, cells.length, units);
  const held = cells.flatMap((_, cell) => (failedBefore[cell + 1] - failedBefore[cell] > EMPTY / units ? [cell] : []));
  const variances = turnbullVariances(covers, failedBefore, held);
  return held
    .map((cell, i) => {
      const survival = i === held.length - 1 ? 0 : 1 - failedBefore[cell + 1];
      return { ...cells[cell], survival, logVariance: variances[i] / survival ** 2 };
    })
    .filter(({ time }) => time < Infinity);
}

/** Mass can lie only where a left end is directly followed by a right end. Each unit covers a run of such cells. */
function innermostCells(data: Tally): Cells {
  const spread = ({ at, weights }: Points, ends: (time: number) => { left: number; right: number }) =>
    Array.from(at, (time, i) => ({ ...ends(time), weight: weights[i] }));
  const spans = [
    ...spread(data.failures, (time) => ({ left: time, right: time })),
    ...spread(data.survivors, (time) => ({ left: time, right: Infinity })),
    ...spread(data.leftCensored, (time) => ({ left: 0, right: time })),
    ...data.intervals,
    ...spread(data.entries, (time) => ({ left: time, right: Infinity })).map((span) => ({
      ...span,
      weight: -span.weight,
    })),
  ];
  const covers = spans.map(({ weight }) => ({ from: 0, to: 0, weight }));
  // At one time, an exact failure opens first; then intervals close, since they hold their right end; then others open.
  const CLOSES = 1;
  // Mass gains by lying just before an entry, so that closes a cell too.
  const ends = spans.flatMap(({ left, right, weight }, i) => {
    const failures = Number(right < Infinity);
    return [
      {
        time: left,
        order: weight < 0 ? CLOSES : left === right ? 0 : 2,
        side: "from" as const,
        cover: covers[i],
        failures,
      },
      { time: right, order: CLOSES, side: "to" as const, cover: covers[i], failures: -failures },
    ];
  });
  ends.sort((a, b) => a.time - b.time || a.order - b.order);
  const cells: Cells["cells"] = [];
  let since: number | undefined;
  let open = 0;
  for (const { time, order, side, cover, failures } of ends) {
    if (order !== CLOSES) since = time;
    else if (since !== undefined && (open > 0 || time === Infinity)) {
      cells.push({ since, time });
      since = undefined;
    }
    open += failures;
    cover[side] = cells.length;
  }
  return { cells, covers };
}

/** A cell that no watched unit is known to have outlived takes all the mass that is left. Later entries then add nothing. */
function untilNoneSurvive({ cells, covers }: Cells): Cells {
  // An entry's negative weight puts its unit at risk, and the start of the unit's own cover takes it away again.
  const changes = new Float64Array(cells.length + 1);
  for (const { from, weight } of covers) changes[from] -= weight;
  let outlived = covers.reduce((sum, { weight }) => sum + weight, 0);
  let last = 0;
  for (outlived += changes[0]; outlived > 0 && last + 1 < cells.length; ) outlived += changes[++last];
  return {
    cells: cells.slice(0, last + 1),
    covers: covers.filter(({ from }) => from <= last).map((cover) => ({ ...cover, to: Math.min(cover.to, last + 1) })),
  };
}

/** The mass before each cell, by Wellner and Zhan's alternation of self-consistency and convex minorant steps. */
function maximiseMasses(covers: Cover[], cells: number, units: number): Float64Array {
  let before: Float64Array = Float64Array.from({ length: cells + 1 }, (_, cell) => cell / cells);
  const seen = covers.filter(({ weight }) => weight > 0);
  const entries = covers.filter(({ weight }) => weight < 0);
  const fromNew = entries.reduce((sum, { weight }) => sum + weight, units);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { slopes } = derivatives(seen, before);
    const entering = derivatives(entries, before).slopes;
    const next = new Float64Array(cells + 1);
    let [claimed, watched, greatestGain] = [0, fromNew, 0];
    for (let cell = 0; cell < cells; cell++) {
      claimed -= slopes[cell];
      watched += entering[cell];
      const gain = claimed / watched;
      greatestGain = Math.max(greatestGain, gain);
      next[cell + 1] = next[cell] + (before[cell + 1] - before[cell]) * Math.max(0, gain);
    }
    // The masses are differences, so the finer they are the more their rounding blurs the gains.
    if (greatestGain < 1 + TOLERANCE + 1e-15 * units) return before;
    before = minorantStep(
      covers,
      next.map((mass) => mass / next[cells]),
    );
  }
  throw new LimitError(`Turnbull's estimate did not settle in ${MOST_ROUNDS} rounds; round the times to fewer values`);
}

function derivatives(covers: Cover[], before: Float64Array): { slopes: Float64Array; bends: Float64Array } {
  const slopes = new Float64Array(before.length);
  const bends = new Float64Array(before.length);
  for (const { from, to, weight } of covers) {
    const mass = before[to] - before[from];
    slopes[to] += weight / mass;
    slopes[from] -= weight / mass;
    bends[to] += Math.max(0, weight) / mass ** 2;
    bends[from] += Math.max(0, weight) / mass ** 2;
  }
  return { slopes, bends };
}

/** A Newton step for each value alone, made monotone by pooling, and shortened until the likelihood rises. */
function minorantStep(covers: Cover[], before: Float64Array): Float64Array {
  const { slopes, bends } = derivatives(covers, before);
  const pools: { first: number; value: number; weight: number }[] = [];
  for (let i = 1; i < before.length - 1; i++) {
    const pool = { first: i, value: before[i] + slopes[i] / bends[i], weight: bends[i] };
    for (let last = pools.at(-1); last && last.value >= pool.value; last = pools.at(-1)) {
      pool.value += ((last.value - pool.value) * last.weight) / (last.weight + pool.weight);
      pool.weight += last.weight;
      pool.first = last.first;
      pools.pop();
    }
    pools.push(pool);
  }
  const target = before.slice();
  pools.forEach(({ first, value }, i) => {
    target.fill(Math.max(0, Math.min(1, value)), first, pools[i + 1]?.first ?? -1);
  });
  for (let share = 1; share > 1e-3; share /= 2) {
    const moves = before.map((value, i) => share * (target[i] - value));
    const rise = covers.reduce(
      (sum, { from, to, weight }) => sum + weight * Math.log1p((moves[to] - moves[from]) / (before[to] - before[from])),
      0,
    );
    if (rise > 0) return before.map((value, i) => (1 - share) * value + share * target[i]);
  }
  return before;
}
