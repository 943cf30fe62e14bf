/** A value with its confidence interval: at 95%, unless a fit was given another level. Exact values have no width. */
export interface Interval {
  value: number;
  lower: number;
  upper: number;
}
