import type { Weibull } from "../../distributions/weibull.js";
import type { RepairHistories } from "../../formats/life-data/types.js";
import type { Interval } from "../../math/interval.js";

/** What a repair does: nothing for the unit's age, make it as good as new, or something between. */
export type RepairModel = "minimal" | "renewal" | "imperfect";

/** The maximum-likelihood fit of one model of repair. `life` and `improvement` are ready to use in a component. */
export interface RepairModelFit {
  model: RepairModel;
  /** The time to a new unit's first failure. */
  life: Weibull;
  /** After a repair, virtual age = (1 − improvement) × all operating time so far. */
  improvement: number;
  /** Of `shape`, `scale` and, where it is estimated, `improvement`, from the likelihood ratio. */
  intervals: Record<string, Interval>;
  logLikelihood: number;
  aic: number;
  /** How far this model is behind the selected one, in AIC. */
  margin: number;
}

/** Laplace's test of whether failures come at a constant rate. */
export interface TrendTest {
  /** A standard normal score, which is positive if the rate rises. */
  statistic: number;
  pValue: number;
  trend: "rising" | "falling" | "none";
}

/** Models of repair fitted to the histories of some units, and ranked by AIC. */
export interface RepairFit {
  selected: RepairModel;
  /** These two are the selected model's. */
  life: Weibull;
  improvement: number;
  /** Best first. */
  fits: RepairModelFit[];
  /** Models that have no finite estimate for these data. */
  refused: { model: RepairModel; reason: string }[];
  /** Null when every failure ends its unit's record. */
  trendTest: TrendTest | null;
  /** Nelson's estimate of the mean number of failures of a unit, at each distinct failure time. */
  meanFailures: ({ time: number } & Interval)[];
  confidence: number;
  warnings: string[];
  data: RepairHistories;
}
