import { checkPositive, refuse } from "./checks.js";

/** How far a long job has come. */
export interface Progress {
  /** What is being computed, such as `unreliability`. */
  label: string;
  /** The share of the work that is done, from 0 to 1, as far as can be told. */
  fraction: number;
  /** The state in a few words, such as the current estimate. */
  detail: string;
  /** Wall time since the job began. */
  seconds: number;
}

/** Options that every long job takes. */
export interface JobOptions {
  /** Aborting it rejects the job's promise with the signal's reason. */
  signal?: AbortSignal;
  /** Called a few times a second. It takes the place of a notebook's progress bar. */
  onProgress?: (progress: Progress) => void;
  /** Seconds of wall time. A simulation then returns what it has, as not converged; an exact solver throws. */
  timeLimit?: number;
}

export const JOB_OPTION_NAMES = ["signal", "onProgress", "timeLimit"] as const;

/** What a front end gives the jobs that start under it, so that users need not pass a signal or draw a bar. */
export interface JobHost {
  signal: AbortSignal;
  openProgress(): { update(progress: Progress): void; close(): void };
}

let host: JobHost | undefined;

export function setJobHost(next: JobHost | undefined): void {
  host = next;
}

const MILLISECONDS_BETWEEN_BREATHS = 25;
const MILLISECONDS_BETWEEN_REPORTS = 200;

/** A running job's clock, interruption and progress. */
export class Job {
  /** Aborted by the caller's signal or the host's. */
  readonly signal: AbortSignal;
  private readonly started = performance.now();
  private readonly timeLimit: number;
  private lastBreath = this.started;
  private lastReport = this.started;

  constructor(
    private readonly label: string,
    options: JobOptions,
    signals: AbortSignal[],
    private readonly onProgress: JobOptions["onProgress"],
  ) {
    this.timeLimit = options.timeLimit === undefined ? Infinity : checkPositive("timeLimit", options.timeLimit);
    this.signal = signals.length === 1 ? signals[0] : AbortSignal.any(signals);
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** Infinity without a time limit, and negative past it. */
  get secondsLeft(): number {
    return this.timeLimit - this.seconds;
  }

  get isOutOfTime(): boolean {
    return this.seconds >= this.timeLimit;
  }

  /** For loops so quick that an `await` in each round would show. */
  get needsBreath(): boolean {
    return this.signal.aborted || performance.now() - this.lastBreath >= MILLISECONDS_BETWEEN_BREATHS;
  }

  /** Await this between pieces of work: it lets the event loop run now and then, and throws once aborted. */
  async breathe(): Promise<void> {
    if (performance.now() - this.lastBreath >= MILLISECONDS_BETWEEN_BREATHS) {
      await new Promise((resume) => setImmediate(resume));
      this.lastBreath = performance.now();
    }
    this.signal.throwIfAborted();
  }

  /** Cheap to call often: `describe` runs only when a report is due. */
  report(describe: () => Pick<Progress, "fraction" | "detail">): void {
    if (!this.onProgress || performance.now() - this.lastReport < MILLISECONDS_BETWEEN_REPORTS) return;
    this.lastReport = performance.now();
    this.onProgress({ label: this.label, seconds: this.seconds, ...describe() });
  }
}

/** Runs long work under the caller's options and the current host. A job inside a job passes its own `onProgress`. */
export async function runJob<Result>(
  label: string,
  options: JobOptions,
  work: (job: Job) => Promise<Result>,
): Promise<Result> {
  if (options.signal && !(options.signal instanceof AbortSignal)) refuse("signal", "an AbortSignal", options.signal);
  if (options.onProgress && typeof options.onProgress !== "function")
    refuse("onProgress", "a function", options.onProgress);
  const signals = [options.signal, host?.signal].filter((signal) => signal !== undefined);
  const bar = options.onProgress ? undefined : host?.openProgress();
  try {
    const job = new Job(label, options, signals, options.onProgress ?? (bar && ((progress) => bar.update(progress))));
    job.signal.throwIfAborted();
    return await work(job);
  } finally {
    bar?.close();
  }
}
