import { type Distribution, functionsOf } from "meantime";

const STEP = 0.02;

/**
 * The long run of `count` working units with exponential lives and one crew, for any repair time, when `k` down are a
 * failure. It is the M/G/1 queue with a finite source, solved at the ends of repairs by level crossing, without subtraction.
 */
export function oneCrew(
  count: number,
  k: number,
  rate: number,
  repair: Distribution,
): { unavailability: number; mtbf: number } {
  const { density, mean } = functionsOf(repair);
  const lengths: [length: number, chance: number][] = repair.family === "fixed" ? [[mean, 1]] : [];
  for (let logTime = -25; logTime < 12 && repair.family !== "fixed"; logTime += STEP) {
    const length = mean * Math.exp(logTime);
    lengths.push([length, STEP * length * density(length)]);
  }
  // failures[i][j] is the chance of j more failures in a repair that begins with i units down.
  const failures = Array.from({ length: count + 1 }, (_, down) => {
    const up = count - down;
    const chances = new Array<number>(up + 1).fill(0);
    for (const [length, chance] of lengths) {
      const logFails = Math.log(-Math.expm1(-rate * length));
      for (let j = 0, logWays = 0; j <= up; logWays += Math.log((up - j) / ++j))
        chances[j] += chance * Math.exp(logWays + j * logFails - (up - j) * rate * length);
    }
    return chances;
  });
  const left = [1];
  for (let level = 1; level < count; level++) {
    const upwards = left.map((share, from) => {
      const start = Math.max(1, from);
      return share * sum(failures[start].slice(level + 1 - start));
    });
    left.push(sum(upwards) / failures[level][0]);
  }
  const time = left[0] / (count * rate) + sum(left) * mean;
  const shareOfTime = left.map((share, down) => share / time / ((count - down) * rate));
  // The crew is busy for all the time that is not spent with every unit up.
  const allDown = Math.max(0, 1 - sum(shareOfTime));
  const last = shareOfTime[count - 1];
  return { unavailability: sum(shareOfTime.slice(k)) + (last > 1e-9 ? allDown : 0), mtbf: time / left[k - 1] };
}

const sum = (terms: number[]): number => terms.reduce((total, term) => total + term, 0);
