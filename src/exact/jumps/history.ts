import { LimitError } from "../../core/errors.js";
import { integral } from "../average.js";
import type { Budget } from "../budget.js";
import type { Outlook } from "../independence.js";
import { type History, solvedHistory } from "../leaves/leaf.js";
import type { GeneratedChain } from "../markov/generation/generate.js";
import { timesOf } from "../renewal/schedule.js";
import type { Work } from "../work.js";
import { Timeline } from "./timeline.js";

/** Its matrices are dense. */
const MOST_STATES = 500;

/** The history of a chain with inspections or replacements at fixed times. */
export async function jumpingHistory(chain: GeneratedChain, outlook: Outlook, budget: Budget): Promise<History> {
  if (chain.size > MOST_STATES) {
    throw new LimitError(
      `a Markov chain that jumps at fixed times may have ${MOST_STATES} states, and this has ${chain.size}`,
    );
  }
  const run = <Result>(work: Work<Result>) => budget.run("following a Markov chain through its inspections", work);
  const timeline = await run(Timeline.of(chain));
  const { first, every } = timeline.rounds;
  const breaks = (end: number) => chain.jumps.flatMap((jump) => timesOf(jump, end, outlook === "long run"));
  if (outlook === "long run") {
    const { limit } = await run(timeline.settle());
    return { ...solvedHistory((times) => run(timeline.chancesInRound(limit, times))), breaks, period: every };
  }

  const meanLife = async () => {
    const { limit, visits } = await run(timeline.settle());
    if (limit.some((chance, state) => chance > 1e-300 && !chain.isDown[state])) return Infinity;
    const early = async (times: readonly number[]) => (await run(timeline.chancesAt(times))).map(({ up }) => up);
    const late = async (times: readonly number[]) =>
      (await run(timeline.chancesInRound(visits, times))).map(({ up }) => up);
    const ends = breaks(first + every);
    return (await integral(early, 0, first, ends)) + (await integral(late, first, first + every, ends));
  };
  return { ...solvedHistory((times) => run(timeline.chancesAt(times))), breaks, early: every, meanLife };
}
