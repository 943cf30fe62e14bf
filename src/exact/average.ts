import type { Chance } from "./chances.js";
import { type ChancesAt, chancesOf, type History } from "./leaves/leaf.js";
import { type Curve, integrateInRounds, nodesIn, pieceOf, type Range, valuesOf } from "./quadrature.js";
import type { ExactAnswer, ExactQuestion } from "./types.js";

const TOLERANCE = 1e-8;
/** Times this close, as a share of their size, differ only by rounding. */
const ROUNDING = 1e-13;

/** Answers a question about the mean of one history. */
export async function averageOf(history: History, { times = [] }: ExactQuestion, solver: string): Promise<ExactAnswer> {
  const means: Chance[] = [];
  for (const end of times) means.push(await meanChance(chancesOf(history), end, history.breaks?.(end) ?? []));
  return answerOf(means, `${solver}, averaged over time`);
}

export function answerOf(chances: readonly Chance[], solver: string): ExactAnswer {
  return { values: chances.map(({ down }) => down), complements: chances.map(({ up }) => up), solver };
}

/** The mean chances from 0 to `end`. They may jump or bend at `breaks`. */
export async function meanChance(chancesAt: ChancesAt, end: number, breaks: readonly number[]): Promise<Chance> {
  const meanOf = async (side: keyof Chance) => {
    const curve: Curve = async (times) => (await chancesAt(times)).map((chance) => chance[side]);
    return Math.min(1, (await integral(curve, 0, end, breaks)) / end);
  };
  const down = await meanOf("down");
  if (down < 0.9) return { down, up: 1 - down };
  const up = await meanOf("up");
  return { down: 1 - up, up };
}

/** The integral of a curve that is never negative, and may jump or bend at `breaks`. */
export async function integral(curve: Curve, start: number, end: number, breaks: readonly number[]): Promise<number> {
  const ends = [start, ...breaks.filter((time) => time > start && time < end).sort((a, b) => a - b), end];
  const distinct = ends.filter((time, i) => i === ends.length - 1 || ends[i + 1] - time > 10 * ROUNDING * time);
  const measure = async (ranges: Range[]) => {
    const nodes = ranges.map(([from, to]) => nodesIn([from * (1 + ROUNDING), to * (1 - ROUNDING)]));
    const values = await valuesOf(curve, nodes.flat());
    const heightsAt = (times: number[]) => times.map((time) => values.get(time) as number);
    return ranges.map((range, i) => pieceOf(range, heightsAt(nodes[i])));
  };
  return integrateInRounds(measure, distinct, TOLERANCE);
}
