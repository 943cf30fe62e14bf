import type { Distribution } from "../distributions/types.js";
import type { LifeData, UnitCounts } from "../formats/life-data/types.js";
import type { Interval } from "../math/interval.js";

/** A family that `fit` tries. */
export type Family = "exponential" | "weibull" | "gamma" | "lognormal";

/** A likelihood-ratio test. A small `pValue` is evidence against the family. */
export interface FitTest {
  /** Twice the gain in log-likelihood, corrected for the size of the sample. */
  statistic: number;
  degreesOfFreedom: number;
  pValue: number;
  /** Whether `pValue` is at least 1 − `confidence`. */
  adequate: boolean;
}

/** The test of a family against a smooth curve through the data. */
export interface GoodnessOfFit extends FitTest {
  /** The most by which the two differ in the share failed. In a large sample even a harmless gap fails the test. */
  largestGap: number;
}

/** The maximum-likelihood fit of one family. */
export interface FamilyFit {
  /** Ready to use in a model. */
  distribution: Extract<Distribution, { family: Family }>;
  /** By parameter name, from the observed information. */
  standardErrors: Record<string, number>;
  /** By parameter name, from the likelihood ratio. */
  intervals: Record<string, Interval>;
  meanLife: Interval;
  logLikelihood: number;
  /** The OIS score: the logarithm of the likelihood integrated over ln(scale). Null for left- or interval-censored data. */
  logS: number | null;
  aic: number;
  bic: number;
  /** How far this family is behind the selected one, in ln S or in AIC. */
  margin: number;
  /** Whether the family suits the data at all. Null when there are too few distinct failure times to tell. */
  goodnessOfFit: GoodnessOfFit | null;
}

/** Four families fitted to one set of lifetimes, and ranked. */
export interface Fit {
  selected: Family;
  /** That of the selected family. */
  distribution: FamilyFit["distribution"];
  /** OIS for complete or right-censored data; otherwise AIC. */
  criterion: "OIS" | "AIC";
  /** Best first. */
  fits: FamilyFit[];
  /** Families that have no finite estimate for these data. */
  refused: { family: Family; reason: string }[];
  /** The exponential against the Weibull. Null when either was refused. */
  exponentialTest: FitTest | null;
  units: UnitCounts;
  /** The level of every interval and test. */
  confidence: number;
  warnings: string[];
  data: LifeData;
}

/** The stopping rule's view of one family's batch estimates of shape (`sigma`, for the lognormal) at one run size. */
export interface StoppingCheck {
  /** Lifetimes so far. */
  count: number;
  family: Exclude<Family, "exponential">;
  /** The mean of the batch estimates. */
  shape: number;
  /** Their jackknifed lag-1 autocorrelation. */
  autocorrelation: number;
  /** The half width of the confidence interval of `shape`, over `shape`. */
  precision: number;
  /** Whether both statistics are within their thresholds. */
  passed: boolean;
}

/** A fit to a system's simulated lifetimes, with the record of the rule that decided how many to simulate. */
export interface LifetimeFit extends Fit {
  /** Lifetimes fitted. */
  count: number;
  /** Whether the rule was met before `maxCount` or `timeLimit`. */
  converged: boolean;
  rule: { batchSize: number; precision: number; autocorrelation: number };
  /** One row for each family at each run size that was tried. */
  trace: StoppingCheck[];
  seed: number;
  events: number;
  seconds: number;
}

/** One fall of a survival curve. The share surviving, and its pointwise interval, hold from `time` to the next step. */
export interface SurvivalStep extends Interval {
  /** The fall lies somewhere from here to `time`. The two are equal unless the data are intervals. */
  since: number;
  time: number;
}

/** A survival curve that assumes no family. It is 1 before the first step. */
export interface EmpiricalSurvival {
  method: "Kaplan-Meier" | "Turnbull";
  steps: SurvivalStep[];
  /** The last time at which any unit was seen. The data say nothing beyond it. */
  end: number;
  confidence: number;
}
