import { type Distribution, functionsOf } from "meantime";

const STEP = 0.01;
const MORE_TERMS = 60;

/**
 * The long run of `count` cold-standby units with one at work, exponential lives and one crew, for any repair time.
 * It is the M/G/1 queue with room for `count`, solved at the ends of repairs by level crossing, without subtraction.
 */
export function standbyQueue(
  count: number,
  rate: number,
  repair: Distribution,
): { unavailability: number; mtbf: number } {
  const { survival, mean } = functionsOf(repair);
  // moreThan[j] is the chance of more than j failures in one repair, by the trapezoid rule in ln(time).
  const moreThan = new Array<number>(count + MORE_TERMS).fill(0);
  for (let logTime = Math.log(mean) - 40; logTime < Math.log(mean) + 20; logTime += STEP) {
    const expected = rate * Math.exp(logTime);
    let term = STEP * expected * Math.exp(-expected) * survival(Math.exp(logTime));
    for (let j = 0; j < moreThan.length; term *= expected / ++j) moreThan[j] += term;
  }
  // A repair that leaves none behind is followed by one that starts with a single unit down, as after one that leaves 1.
  const left = [1];
  const crossing = (level: number, tail: (j: number) => number) =>
    left.reduce((sum, share, i) => sum + share * tail(level - Math.max(i, 1)), 0);
  while (left.length < count) left.push(crossing(left.length, (j) => moreThan[j]) / (1 - moreThan[0]));
  const time = left.reduce((sum, share) => sum + share * mean, 1 / rate);
  const downTime = crossing(count, (j) => moreThan.slice(j).reduce((sum, chance) => sum + chance) / rate);
  return { unavailability: downTime / time, mtbf: time / crossing(count - 1, (j) => moreThan[j] ?? 1) };
}
