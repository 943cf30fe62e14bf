import type { Interval } from "../../math/interval.js";
import type { FitLifetimeOptions } from "../fit-lifetime.js";
import type { MeasureOptions, SimulationOptions } from "../options.js";
import type { MeasureName, Provenance } from "../results.js";

/** The values to try for each parameter. */
export type Grid = Readonly<Record<string, readonly unknown[]>>;

/** One combination of a grid's values. */
export type PointOf<Axes extends Grid> = { -readonly [Name in keyof Axes]: Axes[Name][number] };

type OwnOptions<Options> = Omit<Options, Exclude<keyof SimulationOptions, "maxEvents">>;

/**
 * What to find at each point: a name, or a name with options of its own, which override the sweep's.
 * `fit` is `fitLifetime`, and its row's value is the mean life under the selected family.
 */
export type SweepMeasure =
  | MeasureName
  | "fit"
  | ({ measure: MeasureName } & OwnOptions<MeasureOptions>)
  | ({ measure: "fit" } & OwnOptions<FitLifetimeOptions>);

export interface SweepOptions<Axes extends Grid = Grid, Listed extends object = object>
  extends SimulationOptions,
    Pick<MeasureOptions, "time" | "average" | "uncertainty" | "method" | "precision"> {
  /** Every combination of these values is a point. The last parameter changes fastest. */
  grid?: Axes;
  /** The points, one by one. With a grid as well, each of them is combined with all of the grid. */
  points?: readonly Listed[];
  /** One measure or several. Each gets a row at each point. */
  measure: SweepMeasure | readonly SweepMeasure[];
  /** Give every point the sweep's own seed, rather than one derived from that and its parameters. */
  commonRandomNumbers?: boolean;
  /** A file to which each result is added as it is found. What is already there is not computed again. */
  store?: string;
  /** Take rows that another version of Meantime left in the store, rather than compute them again. */
  keepOldRows?: boolean;
}

/** One measure at one point. Where the point failed, `error` says why and the numbers are NaN. */
export interface SweepResult extends Interval {
  measure: MeasureName | "fit";
  /** Present if the sweep has a time. */
  time?: number | null;
  /** Present if some measure of the sweep is a mean over time. */
  average?: boolean;
  method: Provenance["method"] | null;
  converged: boolean;
  /** Repeats this row alone, given to its measure. Null for an exact answer. */
  seed: number | null;
  events: number;
  warning: string | null;
  error: string | null;
  /** With the option `uncertainty`: `uncertainty.mean`, `.p05`, `.p50` and `.p95`. */
  [column: `uncertainty.${string}`]: number | undefined;
  /** For the measure `fit`: `fit.family`, `fit.count`, and the family's parameters, such as `fit.shape`. */
  [column: `fit.${string}`]: string | number | undefined;
}
