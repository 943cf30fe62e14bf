/** A way to run replications. It works in short pieces, so that a long replication can be interrupted. */
export interface Sampler {
  /**
   * Work done beside simulating events, counted in plain events. It must grow by multiples of 1/128, whose sums are
   * exact: otherwise a batch's effort, and so its end, would depend on the batches that ran before it on its thread.
   */
  readonly overhead: number;
  /** Sums for tuning and diagnostics, which the batch clears and collects. */
  readonly counters: Float64Array;
  /** Starts a replication. Returns false if it is over at once. */
  begin(): boolean;
  /** Goes on with it for a while. Returns false once it is over. */
  proceed(): boolean;
}
