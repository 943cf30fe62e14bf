import { hazardPaper, LogWeibull } from "../distributions/extreme-value.js";
import type { Member, Paper } from "../distributions/fitting.js";
import { logComplement, logSum } from "../math/logarithms.js";
import { logProbability } from "./likelihood.js";
import type { Sample } from "./sample.js";
import { sumOver } from "./tally.js";

/** A mixture of two Weibulls. It has no one shape or scale, so those are its first part's. */
export class TwoWeibulls implements Member {
  readonly parts: [LogWeibull, LogWeibull];
  readonly steepness: number;
  readonly shape: number;
  readonly logScale: number;
  readonly logMean: number;
  private readonly logFirst: number;
  private readonly logSecond: number;

  /** The point holds the log-odds of the first part, then each part's level at its own centre and its ln(shape). */
  constructor(point: readonly number[], centres: readonly number[]) {
    const part = (index: number) => {
      const shape = Math.exp(point[2 * index + 2]);
      return new LogWeibull(point[2 * index + 1] - shape * centres[index], shape);
    };
    const [first, second] = [part(0), part(1)];
    this.parts = [first, second];
    this.logFirst = -logSum(0, -point[0]);
    this.logSecond = -logSum(0, point[0]);
    this.steepness = this.shape = first.shape;
    this.logScale = first.logScale;
    this.logMean = this.mix(first.logMean, second.logMean);
  }

  logDensity(y: number): number {
    return this.mix(this.parts[0].logDensity(y), this.parts[1].logDensity(y));
  }

  logSurvival(y: number): number {
    const logSurvival = this.mix(this.parts[0].logSurvival(y), this.parts[1].logSurvival(y));
    return logSurvival < -1e-3 ? logSurvival : logComplement(this.logCdf(y));
  }

  logCdf(y: number): number {
    return Math.min(0, this.mix(this.parts[0].logCdf(y), this.parts[1].logCdf(y)));
  }

  logHazard(y: number): number {
    return this.logDensity(y) - this.logSurvival(y);
  }

  paper(): Paper {
    return hazardPaper(this);
  }

  /** How many of a sample's failures the first part accounts for. */
  failuresOfFirstPart({ failures, leftCensored, intervals }: Sample): number {
    const share = (logChance: (part: LogWeibull) => number) =>
      1 / (1 + Math.exp(this.logSecond + logChance(this.parts[1]) - this.logFirst - logChance(this.parts[0])));
    return intervals.reduce(
      (sum, { left, right, width, weight }) => sum + weight * share((part) => logProbability(part, left, right, width)),
      sumOver(failures, (y) => share((part) => part.logDensity(y))) +
        sumOver(leftCensored, (y) => share((part) => part.logCdf(y))),
    );
  }

  private mix(first: number, second: number): number {
    return logSum(this.logFirst + first, this.logSecond + second);
  }
}
