import { logFactorial } from "../math/gamma.js";
import { logComplement } from "../math/logarithms.js";
import { LocationScale, type LogLaw, logCumulativeHazard, type Member, type Paper } from "./fitting.js";

/** Below this, e^x is lost beside 1, and soon after it underflows. */
const FAR_LEFT = -40;

/** The logarithm of a Weibull or an exponential time: the smallest extreme value. */
export class LogWeibull extends LocationScale implements Member {
  readonly shape = this.steepness;
  readonly logMean = this.logScale + logFactorial(1 / this.steepness);

  logDensity(y: number): number {
    const z = this.score(y);
    return this.logSteepness + z - Math.exp(z);
  }

  logSurvival(y: number): number {
    return -Math.exp(this.score(y));
  }

  logCdf(y: number): number {
    const z = this.score(y);
    return z < FAR_LEFT ? z : logComplement(-Math.exp(z));
  }

  logHazard(y: number): number {
    return this.logSteepness + this.score(y);
  }

  paper(): Paper {
    return { straight: new LogWeibull(0, 1), height: (y) => this.score(y) };
  }
}

/** Any law is straight on the paper of its own cumulative hazard. */
export function hazardPaper(law: LogLaw): Paper {
  return { straight: new LogWeibull(0, 1), height: (y) => logCumulativeHazard(law, y) };
}
