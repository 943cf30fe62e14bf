import type { ExactQuestion } from "../../types.js";
import type { Effort } from "../effort.js";
import type { GeneratedChain } from "../generation/generate.js";
import { allStates, dot } from "../network.js";
import { Clocks } from "./clocks.js";
import { type Chances, Integrator } from "./integrator.js";

/** The share of an answer that one step's absolute errors may add up to. */
const ABSOLUTE_SHARE = 1e-13;
const FIRST_GUESS = 1e-6;
const LEAST_GUESS = 1e-280;
const LATEST_TIME = 1e290;

/** Answers a question about a chain whose hazards depend on time, and in which nothing is repaired. */
export async function measureAgeingChain(
  chain: GeneratedChain,
  { measure, times }: ExactQuestion,
  effort: Effort,
): Promise<number[]> {
  // Without repair, failures come to an end.
  if (measure === "mtbf") return [Infinity];
  const mayEndUp = chain.isDown.some((down, state) => !down && isFinal(chain, state));
  if (measure === "mttf" && mayEndUp) return [Infinity];
  if (measure === "unavailability" && !times && !mayEndUp) return [1];
  if (chain.target.length === 0 || !chain.isDown.includes(1)) {
    return (times ?? [0]).map(() => (measure === "mttf" ? 0 : dot(chain.isDown, chain.initial)));
  }
  const run = new Run(chain, effort);
  if (measure === "mttf") return withinFloor((guess) => run.meanTimeUp(guess));
  const wanted = times ?? [measure === "unavailability" ? Infinity : 0];
  return withinFloor((guess) => run.chancesOfDown(wanted, guess));
}

function isFinal({ start }: GeneratedChain, state: number): boolean {
  return start[state] === start[state + 1];
}

interface Outcome {
  values: number[];
  /** The smallest chance that the values turned out to rest on. */
  smallest: number;
}

/** The error allowed in unlikely states depends on the answer. So guess it, and start again if it proves smaller. */
async function withinFloor(attempt: (guess: number) => Promise<Outcome>): Promise<number[]> {
  for (let guess = FIRST_GUESS; ; ) {
    const { values, smallest } = await attempt(guess);
    if (smallest >= guess || guess === LEAST_GUESS) return values;
    guess = Math.max(LEAST_GUESS, smallest > guess * ABSOLUTE_SHARE ? smallest / 2 : guess * ABSOLUTE_SHARE ** 2);
  }
}

class Run {
  private readonly clocks: Clocks;
  private readonly passingStates: Int32Array;

  constructor(
    private readonly chain: GeneratedChain,
    private readonly effort: Effort,
  ) {
    this.clocks = new Clocks(chain);
    this.passingStates = allStates(chain.size).filter((state) => !isFinal(chain, state));
  }

  async chancesOfDown(times: readonly number[], guess: number): Promise<Outcome> {
    const { isDown, initial } = this.chain;
    const later = times.filter((time) => time > 0);
    const values = times.slice(later.length).map(() => dot(isDown, initial));
    let smallest = Infinity;
    await this.follow(later, guess, (chances) => {
      const value = Math.max(0, Math.min(1, dot(isDown, chances)));
      values.push(value);
      smallest = Math.min(smallest, value);
    });
    return { values, smallest };
  }

  async meanTimeUp(guess: number): Promise<Outcome> {
    const values: number[] = [];
    const end = await this.follow([Infinity], guess, (chances) => values.push(chances[this.chain.size]));
    // A chance that was dropped might have stayed up for this long.
    return { values, smallest: values[0] / Math.max(end, this.clocks.longestWait) };
  }

  /** Reports the chances at each time, and returns the time at which it stopped: earlier, if all motion had ended. */
  private async follow(times: readonly number[], guess: number, report: (chances: Chances) => void): Promise<number> {
    const { chain, clocks, effort } = this;
    if (times.length === 0) return 0;
    const integrator = new Integrator(chain, clocks, (ABSOLUTE_SHARE * guess) / chain.size, effort);
    let chances: Chances = Float64Array.from([...chain.initial, 0]);
    let time = clocks.startFor(Math.min(times[0], LATEST_TIME));
    if (time === 0) throw effort.outOfRange();
    const isUp = chain.isDown.map((down) => 1 - down);
    chances[chain.size] = time * dot(chain.initial, isUp);
    for (const limit of times) {
      while (time < limit && this.passingStates.some((state) => chances[state] !== 0)) {
        if (time > LATEST_TIME) throw effort.outOfRange();
        ({ chances, time } = await integrator.advance(chances, time, limit));
      }
      report(chances);
    }
    return time;
  }
}
