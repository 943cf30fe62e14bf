import type { State } from "../engine/state.js";
import { type Goal, goalOf, type Plan } from "../planning/plan.js";
import { failureModeOf } from "./failure-mode.js";
import { addScore, emptySums, emptyTally, type Tally } from "./tally.js";

/** Turns what happens on the weighted paths of a replication into its score for one measure. */
export class Scoreboard {
  tally = emptyTally();
  /** All that the batch has scored so far, for samplers that learn what their choices were worth. */
  total = 0;
  /** The replication's span of time, for measures that are ratios. */
  length = 1;
  /** Nothing before this time is scored. */
  from = 0;
  /** If set, only the outages that it causes are scored. */
  focus: { readonly isCauseOfOutage: boolean } | undefined;
  readonly goal: Goal;
  private readonly times: Float64Array;
  private readonly scores: Float64Array;
  private readonly modes = new Map<string, number>();
  private readonly countsDownTime: boolean;
  private readonly isLife: boolean;
  private hasScored = false;

  constructor(
    private readonly state: State,
    private readonly plan: Plan,
  ) {
    const { episode, measure } = plan;
    this.times = Float64Array.from(episode.kind === "mission" ? episode.times : [Infinity]);
    this.scores = new Float64Array(this.times.length);
    this.countsDownTime = measure === "unavailability";
    this.goal = goalOf(plan);
    this.isLife = episode.kind === "life";
  }

  beginBatch(): Tally {
    this.tally = { ...emptyTally(), scores: Array.from(this.times, emptySums) };
    this.total = 0;
    this.clear();
    return this.tally;
  }

  /** The system has just gone down. */
  noteFailure(weight: number): void {
    if (!this.counts(weight) || this.state.time < this.from) return;
    if (this.goal !== "downAtHorizon") this.tally.hits++;
    if (this.countsDownTime) return;
    const { time } = this.state;
    this.add(this.firstTimeFrom(time), this.isLife ? time : weight);
    if (this.plan.keep === "lifetimes") this.tally.lifetimes.push(time);
    if (this.plan.keep !== "modes") return;
    const mode = failureModeOf(this.state);
    this.modes.set(mode, (this.modes.get(mode) ?? 0) + weight);
  }

  /** The system is down from now until just before `until`. */
  noteDownTime(until: number, weight: number): void {
    if (!this.countsDownTime || !this.counts(weight)) return;
    const { times, state } = this;
    if (this.goal === "downTime") this.add(0, weight * Math.max(0, until - Math.max(state.time, this.from)));
    else for (let i = this.firstTimeFrom(state.time); i < times.length && times[i] < until; i++) this.add(i, weight);
  }

  /** The path has reached the horizon. */
  noteHorizon(weight: number): void {
    if (this.goal === "downAtHorizon" && this.state.isDown && this.counts(weight)) {
      this.add(this.times.length - 1, weight);
      this.tally.hits++;
    }
    if (this.plan.keep === "lifetimes") this.tally.lifetimes.push(-this.state.time);
  }

  endReplication(): void {
    const { tally, scores, length } = this;
    tally.replications++;
    tally.length += length;
    tally.lengthSquares += length * length;
    if (!this.hasScored) return;
    let score = 0;
    for (let i = 0; i < scores.length; i++) {
      // A first failure by one time is also one by every later time.
      score = this.countsDownTime ? scores[i] : score + scores[i];
      addScore(tally.scores[i], score, length);
    }
    if (this.modes.size > 0) this.tallyModes();
    this.clear();
  }

  private counts(weight: number): boolean {
    return weight > 0 && (this.focus === undefined || this.focus.isCauseOfOutage);
  }

  private tallyModes(): void {
    const { modes } = this.tally;
    for (const [mode, score] of this.modes) {
      modes[mode] ??= emptySums();
      addScore(modes[mode], score, this.length);
    }
  }

  private add(index: number, score: number): void {
    if (score === 0) return;
    this.scores[index] += score;
    this.total += score;
    this.hasScored = true;
  }

  private clear(): void {
    for (let i = 0; i < this.scores.length; i++) this.scores[i] = 0;
    if (this.modes.size > 0) this.modes.clear();
    this.hasScored = false;
  }

  private firstTimeFrom(time: number): number {
    let first = 0;
    for (let last = this.times.length - 1; first < last; ) {
      const middle = (first + last) >> 1;
      if (this.times[middle] >= time) last = middle;
      else first = middle + 1;
    }
    return first;
  }
}
