import type { Mixture } from "../distributions/mixture.js";
import type { Distribution } from "../distributions/types.js";
import type { Weibull } from "../distributions/weibull.js";
import type { LifeData, UnitCounts } from "../formats/life-data/types.js";
import type { Interval } from "../math/interval.js";
import type { Model } from "../model/types.js";

/** A family that `fit` can try. `weibull3` has a threshold, and `weibullMixture` has two Weibull parts. */
export type Family = Exclude<Distribution["family"], "fixed" | "mixture"> | "weibull3" | "weibullMixture";

/** The families that `fit` tries unless it is told otherwise. */
export type DefaultFamily = "exponential" | "weibull" | "gamma" | "lognormal";

/** The distribution that a family's fit gives. */
export type Fitted<Name extends Family> = FittedByFamily[Name];

type FittedByFamily = {
  [Each in Distribution as Each["family"]]: Exclude<Each, { family: "exponential"; mean: number }>;
} & {
  weibull3: Required<Weibull>;
  weibullMixture: Mixture;
};

/** How a stress x moves ln(scale): in step with 11604.518 / (x + 273.15) for x in °C, with ln x, or with x. */
export type StressLaw = "arrhenius" | "power" | "linear";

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
export interface FamilyFit<Name extends Family = Family> {
  family: Name;
  /** Ready to use in a model. */
  distribution: Fitted<Name>;
  /** By parameter name, from the observed information. */
  standardErrors: Record<string, number>;
  /** Of the parameters, in the order of `standardErrors`. */
  covariance: number[][];
  /** By parameter name, from the likelihood ratio. */
  intervals: Record<string, Interval>;
  meanLife: Interval;
  /** With stresses: ln(scale), or `mu`, is `intercept` plus the sum of each column's coefficient times its law. */
  coefficients?: Record<string, number>;
  coefficientIntervals?: Record<string, Interval>;
  logLikelihood: number;
  /** The OIS score: the logarithm of the likelihood integrated over ln(scale). Null when AIC ranks. */
  logS: number | null;
  aic: number;
  bic: number;
  /** How far this family is behind the selected one, in ln S or in AIC. */
  margin: number;
  /** Whether the family suits the data at all. Null when there are too few distinct failure times to tell. */
  goodnessOfFit: GoodnessOfFit | null;
}

/** Families fitted to one set of lifetimes, and ranked. */
export interface Fit<Name extends Family = Family> {
  selected: Name;
  /** That of the selected family. With stresses, it is the life at `at`. */
  distribution: Fitted<Name>;
  /** OIS where it is defined and fair; otherwise AIC. */
  criterion: "OIS" | "AIC";
  /** Best first. */
  fits: FamilyFit<Name>[];
  /** Families that have no finite estimate for these data. */
  refused: { family: Name; reason: string }[];
  /** The exponential against the Weibull. Null unless both were fitted. */
  exponentialTest: FitTest | null;
  units: UnitCounts;
  /** The level of every interval and test. */
  confidence: number;
  warnings: string[];
  data: LifeData;
  /** These three repeat the options of the same names. */
  shape?: number;
  stress?: Record<string, StressLaw>;
  at?: Record<string, number>;
  /** For lifetimes drawn from an estimated curve: the relative standard error that they share, which every interval includes. */
  scaleError?: number;
  /** With stresses: whether the levels share one shape, and follow the laws. Null when there are too few levels. */
  stressTests?: { commonShape: FitTest | null; laws: FitTest | null };
  /** With failure modes: each one's fit, in which units that failed otherwise are survivors. */
  modes?: ModeFit[];
  /** With failure modes: a system with a component for each, which fails when any of them does. */
  series?: Model;
}

/** The fit of one failure mode. */
export interface ModeFit extends Omit<Fit, "data" | "modes" | "series"> {
  name: string;
  logLikelihood: number;
}

/** The stopping rule's view of one family's batch estimates of shape (`sigma`, for the lognormal) at one run size. */
export interface StoppingCheck {
  /** Lifetimes so far. */
  count: number;
  family: Exclude<DefaultFamily, "exponential">;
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
export interface LifetimeFit extends Fit<DefaultFamily> {
  /** Lifetimes fitted. */
  count: number;
  /** Whether the rule was met before `maxCount` or `timeLimit`. */
  converged: boolean;
  rule: { batchSize: number; precision: number; autocorrelation: number };
  /** One row for each family at each run size that was tried. */
  trace: StoppingCheck[];
  /** `crude` for whole simulated lives, and otherwise the sampler that estimated the system's hazard. */
  method: string;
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
  /** With late entry, the first age at which any unit was watched. The curve is that of the units that reached it. */
  start?: number;
  /** The last time at which any unit was seen. The data say nothing beyond it. */
  end: number;
  confidence: number;
}
