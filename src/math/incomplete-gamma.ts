import { LOG_ROOT_TWO_PI, log1pShortfall, logFactorial, logGamma, stirlingError } from "./gamma.js";
import { logComplement } from "./logarithms.js";
import { millsRatio, normalInverseLogSurvival } from "./normal.js";
import { TEMME_LEAST_SHAPE, TEMME_REACH, temmeCorrection } from "./temme.js";

const LARGE_SHAPE = 10;
const NEGLIGIBLE = 1e-16;
const MOST_STEPS = 100;

/**
 * The regularised incomplete gamma functions P(shape, x) and Q = 1 − P of one shape, for x ≥ 0.
 * Whichever tail lies away from the bulk is computed as a multiple of the kernel x^shape e^(−x) / Γ(shape).
 */
export class IncompleteGamma {
  private readonly logGamma: number;
  private readonly logFactorial: number;
  private readonly logKernelAtShape: number;
  /** P is computed directly below this point, and Q from it on. */
  private readonly divide: number;

  constructor(private readonly shape: number) {
    this.logGamma = logGamma(shape);
    this.logFactorial = logFactorial(shape);
    this.logKernelAtShape = 0.5 * Math.log(shape) - LOG_ROOT_TWO_PI - stirlingError(shape);
    this.divide = shape < TEMME_LEAST_SHAPE ? Math.max(2, shape + 2) : shape;
  }

  logKernel(x: number): number {
    const { shape } = this;
    if (x === Infinity) return -Infinity;
    if (shape < LARGE_SHAPE) return shape * Math.log(x) - x - this.logGamma;
    const excess = (x - shape) / shape;
    return this.logKernelAtShape - shape * (excess > -0.5 ? log1pShortfall(excess) : excess - Math.log(x / shape));
  }

  logLower(x: number): number {
    if (x >= this.divide) return logComplement(this.logUpper(x));
    if (this.shape < 1) return this.logLowerOfSmallShape(x);
    return this.logKernel(x) + Math.log(this.lowerOverKernel(x));
  }

  logUpper(x: number): number {
    if (x < this.divide) return logComplement(this.logLower(x));
    return x === Infinity ? -Infinity : this.logKernel(x) + Math.log(this.upperOverKernel(x));
  }

  /** The density over Q, for x > 0. */
  hazard(x: number): number {
    if (x >= this.divide) return x === Infinity ? 1 : 1 / (x * this.upperOverKernel(x));
    const logKernel = this.logKernel(x);
    if (this.shape < 1 || logKernel < -600) return Math.exp(logKernel - Math.log(x) - this.logUpper(x));
    const kernel = Math.exp(logKernel);
    return kernel / (x * (1 - kernel * this.lowerOverKernel(x)));
  }

  /** The x at which ln Q has this value. */
  inverseLogUpper(logUpper: number): number {
    if (logUpper === -Infinity) return Infinity;
    const isUpper = logUpper < -Math.LN2;
    const logLower = logComplement(logUpper);
    let x = this.firstGuess(logLower, logUpper);
    // Halley's method in ln x, where the logarithm of either tail is concave.
    for (let step = 0; step < MOST_STEPS && x > 1e-307; step++) {
      const logTail = isUpper ? this.logUpper(x) : this.logLower(x);
      const isFar = isUpper && logTail < -1e4;
      const slope = (isUpper ? -1 : 1) * (isFar ? x * this.hazard(x) : Math.exp(this.logKernel(x) - logTail));
      const newton = ((isUpper ? logUpper : logLower) - logTail) / slope;
      const bend = isFar ? newton : newton * (this.shape - x - slope);
      const change = Math.abs(bend) < 1 ? newton / (1 + bend / 2) : Math.max(-1, Math.min(1, newton));
      x += x * Math.expm1(change);
      if (Math.abs(change) < 1e-15 || (Math.abs(bend) < 1e-5 && Math.abs(change) < 1e-5)) break;
    }
    return x;
  }

  private firstGuess(logLower: number, logUpper: number): number {
    const { shape } = this;
    const small = Math.exp((logLower + this.logFactorial) / shape);
    if (small < 0.3 * (shape + 1)) return small / (1 - small / (shape + 1));
    const large = -logUpper - this.logGamma;
    if (-logUpper > 5 * shape + 2 && large > 1) return large + (shape - 1) * Math.log(large + shape * Math.log(large));
    // Wilson and Hilferty: the cube root of a gamma variable is nearly normal.
    const root = 1 - 1 / (9 * shape) + normalInverseLogSurvival(logUpper) / (3 * Math.sqrt(shape));
    return Math.max(small, shape * root * root * root);
  }

  /** Here P can be so near 1 that its logarithm must be built from terms of the size of the shape. */
  private logLowerOfSmallShape(x: number): number {
    const { shape } = this;
    let sum = 0;
    for (let n = 1, term = -x; Math.abs(term) > NEGLIGIBLE; term *= -x / ++n) sum += term / (shape + n);
    return shape * Math.log(x) - this.logFactorial + Math.log1p(shape * sum);
  }

  private lowerOverKernel(x: number): number {
    const { shape } = this;
    if (this.isNearLargeMean(x)) return this.tailOverKernelByTemme(x, -1);
    let sum = 1;
    for (let n = 1, term = 1; term > NEGLIGIBLE * sum; n++) {
      term *= x / (shape + n);
      sum += term;
    }
    return sum / shape;
  }

  /** Legendre's continued fraction, summed as a series by Steed's method. It ends early for a whole shape. */
  private upperOverKernel(x: number): number {
    const { shape } = this;
    if (this.isNearLargeMean(x)) return this.tailOverKernelByTemme(x, 1);
    let denominator = x - shape + 1;
    let ratio = 1 / denominator;
    let sum = ratio;
    for (let n = 1, term = ratio; Math.abs(term) > NEGLIGIBLE * sum; n++) {
      denominator += 2;
      const carried = n * (shape - n) * ratio;
      ratio = 1 / (denominator + carried);
      term *= -carried * ratio;
      sum += term;
    }
    return sum;
  }

  private isNearLargeMean(x: number): boolean {
    return this.shape >= TEMME_LEAST_SHAPE && Math.abs(x - this.shape) < TEMME_REACH * this.shape;
  }

  private tailOverKernelByTemme(x: number, side: 1 | -1): number {
    const { shape } = this;
    const root = Math.sqrt(shape);
    const distance = Math.sqrt(2 * log1pShortfall((x - shape) / shape));
    const overDensity = millsRatio(distance * root) + (side * temmeCorrection(shape, side * distance)) / root;
    return (overDensity * Math.exp(stirlingError(shape))) / root;
  }
}
