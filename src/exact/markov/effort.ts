import { LimitError } from "../../core/errors.js";
import type { Job } from "../../core/job.js";

// A step is about one multiplication and addition in an inner loop.
const QUICK_STEPS = 5e8;
const MOST_STEPS = 1e11;
const STEPS_BETWEEN_BREATHS = 2e6;

/** Counts work against a budget, so that giving up does not depend on the machine, and keeps the job interruptible. */
export class Effort {
  /** The size met so far, for messages: `a Markov chain of 42 states`. */
  subject = (): string => "a Markov chain";
  private readonly budget: number;
  private spent = 0;
  private nextBreath = 0;

  constructor(
    private readonly job: Job,
    private readonly onlyIfQuick: boolean,
  ) {
    this.budget = onlyIfQuick ? QUICK_STEPS : MOST_STEPS;
  }

  get used(): number {
    return this.spent;
  }

  get left(): number {
    return this.budget - this.spent;
  }

  /** Await this after each piece of work. */
  spend(steps: number): Promise<void> | undefined {
    this.spent += steps;
    if (this.spent > this.budget) throw this.tooMuchWork();
    return this.spent >= this.nextBreath ? this.breathe() : undefined;
  }

  tooMuchWork(): LimitError {
    return this.refusal(
      this.onlyIfQuick ? "is not quick to solve" : `needs more than ${MOST_STEPS.toExponential()} steps of arithmetic`,
    );
  }

  outOfRange(): LimitError {
    return this.refusal("leads to numbers beyond the range of floating point");
  }

  refusal(predicate: string): LimitError {
    return new LimitError(`${this.subject()} ${predicate}`);
  }

  private async breathe(): Promise<void> {
    this.nextBreath = this.spent + STEPS_BETWEEN_BREATHS;
    await this.job.breathe();
    if (this.job.isOutOfTime) throw this.refusal("was not solved within the time limit");
    this.job.report(() => ({ fraction: this.spent / this.budget, detail: this.subject() }));
  }
}
