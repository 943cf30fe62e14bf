export const NO_CLASS = -1;

/** A path that leaves its parent with a failure. */
export interface Branch {
  unit: number;
  time: number;
  isCovered: boolean;
  weight: number;
  /** What it is expected to score. */
  forecast: number;
  /** The class of corrections that the forecast rests on. */
  entry: number;
}

/** A path's place in the tree of paths. One is kept for each depth, so that branching allocates nothing. */
export class Fork {
  weight = 0;
  /** The score that each branch should be worth. */
  target = 0;
  /**
   * Branches leave at even steps of their expected number, and this is the way left to the next. It carries over from
   * path to path at one depth, so that what one is rounded up by, the next is rounded down by.
   */
  phase = 0;
  count = 0;
  readonly branches: Branch[] = [];
  /** Units whose failures are the branches' business, and no longer the parent's. */
  readonly isSteered: Uint8Array;

  constructor(unitCount: number) {
    this.isSteered = new Uint8Array(unitCount);
  }

  nextBranch(): Branch {
    this.branches[this.count] ??= { unit: 0, time: 0.5, isCovered: true, weight: 0.5, forecast: 0.5, entry: NO_CLASS };
    return this.branches[this.count++];
  }
}
