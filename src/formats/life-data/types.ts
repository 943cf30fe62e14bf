/**
 * Lifetimes, each known to lie from `left` to `right`. The two are equal for an observed failure; `right` is Infinity
 * for a survivor, and `left` is 0 for a unit that was found already failed.
 */
export interface LifeData {
  left: number[];
  right: number[];
  /** How many units each entry stands for. */
  counts: number[];
}
