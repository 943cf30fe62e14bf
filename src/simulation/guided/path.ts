import { NO_CLASS } from "./importance-function.js";

/** A path that is split off its parent with a failure. */
export interface Branch {
  unit: number;
  time: number;
  isCovered: boolean;
  weight: number;
  /** What it is expected to score, and the class of that forecast. */
  forecast: number;
  entry: number;
}

/** A weighted path, and the branches of its present span. One is kept for each depth, so that splitting allocates nothing. */
export class Path {
  weight = 0;
  /** The centre of the weight window: the weight times the importance that each path should have. */
  target = 0;
  /**
   * Branches are sampled systematically, at even steps of their expected number, and this is the way left to the next.
   * It carries over from path to path at one depth, so that what one is rounded up by, the next is rounded down by.
   */
  phase = 0;
  /** Whether its importance was 0 at its last roulette. */
  isWrittenOff = false;
  /** The importance that an outage would leave, as of its latest span or its parent's. The nominal path's is 0, for unknown. */
  afterOutage = 0;
  count = 0;
  readonly branches: Branch[] = [];
  /** Units whose failures the branches stand for, so that the path itself must end if one of them fails. */
  readonly isSplit: Uint8Array;

  constructor(unitCount: number) {
    this.isSplit = new Uint8Array(unitCount);
  }

  nextBranch(): Branch {
    this.branches[this.count] ??= { unit: 0, time: 0.5, isCovered: true, weight: 0.5, forecast: 0.5, entry: NO_CLASS };
    return this.branches[this.count++];
  }
}
