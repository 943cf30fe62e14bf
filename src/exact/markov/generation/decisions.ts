import { LimitError } from "../../../core/errors.js";
import { MAX_OUTCOMES } from "../limits.js";

/** Leads the engine through every way in which chance can decide one event: play the event again until `advance` ends. */
export class Decisions {
  /** The chance of the way being played. */
  chance = 1;
  private readonly taken: boolean[] = [];
  private depth = 0;
  private outcomes = 0;

  decide(probability: number): boolean {
    if (probability === 0) return false;
    if (this.depth === this.taken.length) this.taken.push(true);
    const happens = this.taken[this.depth++];
    this.chance *= happens ? probability : 1 - probability;
    return happens;
  }

  /** Returns whether there is another way. */
  advance(): boolean {
    const { taken } = this;
    this.depth = 0;
    this.chance = 1;
    while (taken.length > 0 && !taken[taken.length - 1]) taken.pop();
    this.outcomes = taken.length > 0 ? this.outcomes + 1 : 0;
    if (taken.length === 0) return false;
    if (this.outcomes >= MAX_OUTCOMES) throw new LimitError(`one event has more than ${MAX_OUTCOMES} outcomes`);
    taken[taken.length - 1] = false;
    return true;
  }
}
