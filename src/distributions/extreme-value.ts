import { logFactorial } from "../math/gamma.js";
import { logComplement } from "../math/logarithms.js";
import { type LogLaw, logCumulativeHazard, type Member, type Paper } from "./fitting.js";

/** Below this, e^x is lost beside 1, and soon after it underflows. */
const FAR_LEFT = -40;

/** The logarithm of a Weibull or an exponential time: the smallest extreme value. */
export class LogWeibull implements Member {
  readonly shape: number;
  readonly logScale: number;
  readonly logMean: number;
  private readonly logShape: number;

  constructor(
    private readonly level: number,
    readonly steepness: number,
  ) {
    this.shape = steepness;
    this.logShape = Math.log(steepness);
    this.logScale = -level / steepness;
    this.logMean = this.logScale + logFactorial(1 / steepness);
  }

  logDensity(y: number): number {
    const z = this.level + this.steepness * y;
    return this.logShape + z - Math.exp(z);
  }

  logSurvival(y: number): number {
    return -Math.exp(this.level + this.steepness * y);
  }

  logCdf(y: number): number {
    const z = this.level + this.steepness * y;
    return z < FAR_LEFT ? z : logComplement(-Math.exp(z));
  }

  logHazard(y: number): number {
    return this.logShape + this.level + this.steepness * y;
  }

  paper(): Paper {
    return { straight: new LogWeibull(0, 1), height: (y) => this.steepness * (y - this.logScale) };
  }
}

/** Any law is straight on the paper of its own cumulative hazard. */
export function hazardPaper(law: LogLaw): Paper {
  return { straight: new LogWeibull(0, 1), height: (y) => logCumulativeHazard(law, y) };
}
