import { hash } from "node:crypto";
import type { Job } from "../../core/job.js";
import type { Row } from "../../display/report.js";
import { shorten } from "../../display/values.js";
import { encode } from "../../execution/encoding.js";
import type { Work } from "../../execution/orders.js";
import { type PlacementOptions, spread } from "../../execution/spread.js";
import { takesTime } from "../options.js";
import { describeProgress } from "./describe.js";
import type { Request } from "./measures.js";
import type { Outcome } from "./outcome.js";
import { answerQuestion, craft, type Finding, outcomeOfError, writeQuestion } from "./question.js";
import type { Resumption } from "./resume.js";

export interface Design {
  modelAt(point: Row): unknown;
  modelName?: string;
  points: Row[];
  requests: Request[];
  seed: number;
  commonRandomNumbers: boolean;
}

/** How long past the time limit the rows that a store holds are still looked up. */
const SECONDS_OF_GRACE = 0.25;
const LONGEST_PARAMETER = 10_000;

/** A row that has yet to be computed. */
interface Piece {
  row: number;
  question: string;
  key: string;
}

/** Finds the outcome of each row. Models are made only as they are needed, so a sweep never holds them all. */
export class SweepRun {
  /** By row. Those that the time limit cut off stay undefined. */
  readonly outcomes: (Outcome | undefined)[];
  private settled = 0;
  private computed = 0;

  constructor(
    private readonly design: Design,
    private readonly resumption: Resumption | undefined,
    private readonly job: Job,
  ) {
    this.outcomes = new Array(design.points.length * design.requests.length).fill(undefined);
  }

  async complete({ threads, queue }: PlacementOptions): Promise<void> {
    const { job, resumption } = this;
    const missing = this.missingPieces();
    // A sweep with nothing left to do needs no queue.
    const first = [await missing.next()];
    if (first[0].done) return;
    const began = job.seconds;
    const work: Work<Piece, string, Finding> = {
      craft,
      shared: () => "",
      pieces: { next: async () => first.pop() ?? missing.next() },
      itemOf: ({ question }) => question,
      // When there are fewer points left than threads, the idle ones help with this one.
      doHere: ({ question }, signal) => answerQuestion(question, { signal, threads }),
      keepsOrder: false,
      resultOfCrash: (error) => ({ outcome: outcomeOfError(error), isFinal: false }),
      whileWaiting: () => this.report(job.seconds - began),
    };
    for await (const [{ row, key }, { outcome, isFinal }] of spread(work, job, { threads, queue })) {
      this.computed++;
      this.settle(row, outcome);
      if (isFinal) await resumption?.store.add(key, outcome, this.describe(row));
    }
    // The time limit may have come before all that the store holds was looked up.
    while (resumption && resumption.resumed < resumption.store.results.size && !(await missing.next()).done);
  }

  private async *missingPieces(): AsyncGenerator<Piece, void> {
    const { design, resumption, job } = this;
    let row = 0;
    for (const point of design.points) {
      if (job.needsBreath) await job.breathe();
      if (job.secondsLeft < -SECONDS_OF_GRACE) return;
      if (this.computed === 0) this.report(0);
      let questions: string[];
      try {
        questions = await this.questionsAt(point);
      } catch (error) {
        for (const _ of design.requests) this.settle(row++, outcomeOfError(error));
        continue;
      }
      for (const question of questions) {
        const key = resumption?.keyOf(question) ?? "";
        const known = resumption?.find(key, question);
        if (known) this.settle(row++, known);
        else yield { row: row++, question, key };
      }
    }
  }

  private async questionsAt(point: Row): Promise<string[]> {
    const { modelAt, requests, commonRandomNumbers } = this.design;
    const model = await modelAt(point);
    const seed = commonRandomNumbers ? this.design.seed : seedAt(point, this.design.seed);
    return requests.map(({ measure, options }) => {
      const isTimed = point.time !== undefined && takesTime(measure);
      return writeQuestion({ measure, options: isTimed ? { time: point.time, ...options } : options, seed, model });
    });
  }

  /** What a row answers, so that its store can be read by itself. */
  private describe(row: number): object {
    const { points, requests, modelName, seed } = this.design;
    const point = Object.entries(points[Math.floor(row / requests.length)]).map(([name, value]) => [
      name,
      asData(value),
    ]);
    const date = new Date().toISOString();
    return { date, model: modelName, point: Object.fromEntries(point), ...requests[row % requests.length], seed };
  }

  private settle(row: number, outcome: Outcome): void {
    this.outcomes[row] = outcome;
    this.settled++;
  }

  private report(seconds: number): void {
    this.job.report(() => describeProgress(this.settled, this.outcomes.length, seconds / this.computed));
  }
}

function asData(parameter: unknown): unknown {
  if (typeof parameter === "object") return encode(parameter).length > LONGEST_PARAMETER ? "…" : parameter;
  return ["number", "boolean", "undefined"].includes(typeof parameter)
    ? parameter
    : shorten(String(parameter), LONGEST_PARAMETER);
}

/** It depends on the point's parameters and not on its place, so a grid can grow and keep its results. */
function seedAt(point: Row, seed: number): number {
  const parameters = Object.keys(point)
    .sort()
    .map((name) => [name, typeof point[name] === "object" ? point[name] : String(point[name])]);
  return Number.parseInt(hash("sha256", encode([seed, parameters])).slice(0, 8), 16) >>> 1;
}
