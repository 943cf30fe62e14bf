import { MethodError } from "../core/errors.js";
import type { Structure } from "../model/structure.js";
import { answerOf, meanChance } from "./average.js";
import type { Budget } from "./budget.js";
import type { Chance } from "./chances.js";
import { separateUncovered } from "./coverage.js";
import { type History, type Leaves, leafChances, solvedHistory } from "./leaves/leaf.js";
import { meanLife } from "./mean-life.js";
import { commonPeriod } from "./renewal/schedule.js";
import { TopEvent } from "./top-event.js";
import type { ExactAnswer, ExactQuestion } from "./types.js";
import { LIGHT_STEP, type Work } from "./work.js";

/** What it costs to evaluate even the smallest tree, and to integrate the result. */
const STEPS_FOR_A_TIME = 15;

/** The measures of a tree without memory, whose leaves are independent. */
export class StaticTree {
  private readonly top: TopEvent;

  constructor(
    structure: Structure,
    private readonly leaves: readonly Leaves[],
    private readonly budget: Budget,
  ) {
    this.top = new TopEvent(structure, budget.job);
  }

  async answer({ measure, times, average }: ExactQuestion): Promise<ExactAnswer> {
    if (measure === "mttf") {
      const mttf = await this.meanTimeToFailure();
      const outcome = mttf === Infinity ? ", which shows that the system may never fail" : ", integrated over time";
      return { values: [mttf], solver: this.solver + outcome };
    }
    if (measure === "mtbf") return { values: [1 / (await this.failureFrequency())], solver: this.solver };
    const chances =
      average && times ? await this.meansUntil(times) : await (times ? this.chancesAt(times) : this.longRun());
    return answerOf(chances, this.solver + (average ? ", averaged over time" : ""));
  }

  /** The whole tree as a leaf of another. */
  get history(): History {
    if (this.leaves.some(({ history }) => history.period))
      throw new MethodError("inspections keep a part from settling");
    return {
      ...solvedHistory((times) => this.chancesAt(times)),
      frequency: () => this.failureFrequency(),
      breaks: (end) => this.breaks(end),
      early: this.early,
    };
  }

  /** What has been used so far, to follow "solved by". */
  get solver(): string {
    const below = [...new Set(this.leaves.flatMap(({ history }) => history.solver ?? []))].join(" and ");
    return below && this.top.unitCount === 1 ? below : [below, this.top.solver].filter(Boolean).join(" under ");
  }

  private get early(): number | undefined {
    const early = this.leaves.reduce((least, { history }) => Math.min(least, history.early ?? Infinity), Infinity);
    return early < Infinity ? early : undefined;
  }

  /** Leaves that have no period are taken at `timeOfRest`, if that is given. */
  private async chancesAt(times: readonly number[], timeOfRest?: number): Promise<Chance[]> {
    await this.prepare(times, timeOfRest);
    return this.run(this.evaluate(times, timeOfRest));
  }

  /** Inspections keep the chances from settling, and then the long run is their mean over one round of them all. */
  private async longRun(): Promise<Chance[]> {
    const periodic = this.leaves.map(({ history }) => history).filter(({ period }) => period);
    if (periodic.length === 0) return this.chancesAt([Infinity]);
    const end = commonPeriod(periodic.map(({ period }) => period as number));
    const breaks = periodic.flatMap((history) => history.breaks?.(end) ?? []);
    return [await meanChance((times) => this.chancesAt(times, Infinity), end, breaks)];
  }

  private async meansUntil(ends: readonly number[]): Promise<Chance[]> {
    const means: Chance[] = [];
    for (const end of ends) {
      means.push(await meanChance((times) => this.chancesAt(times), end, this.breaks(end)));
    }
    return means;
  }

  private async meanTimeToFailure(): Promise<number> {
    const [{ history }] = this.leaves;
    if (history.meanLife && this.top.unitCount === 1 && this.top.isCoherent) return history.meanLife();
    await this.prepare([Infinity]);
    if (await this.run(this.mayNeverFail())) return Infinity;
    const survival = async (times: readonly number[]) => (await this.chancesAt(times)).map(({ up }) => up);
    return meanLife(survival, this.early, (end) => this.breaks(end));
  }

  private async failureFrequency(): Promise<number> {
    if (this.leaves.some(({ history }) => history.period)) {
      throw new MethodError("inspections at fixed times make the frequency of failures rise and fall");
    }
    await this.prepare([Infinity]);
    const frequencies: number[] = [];
    for (const { history } of this.leaves) frequencies.push((await history.frequency?.()) ?? 0);
    return this.run(this.combineFrequencies(frequencies));
  }

  /**
   * A leaf's contained failures and their repairs are equally frequent, so wherever it decides the top event one of the
   * two brings the system down. An uncovered failure does so whenever the system is up.
   */
  private *combineFrequencies(frequencies: readonly number[]): Work<number> {
    const { leaves, top } = this;
    const inputs = leafChances(leaves, Infinity);
    const uncovered = separateUncovered(leaves, inputs);
    const chances = yield* top.chancesByPart(inputs);
    const decides = yield* top.slopes(chances, true);
    const staysUp = uncovered.down > 0 ? (yield* top.conditionals(chances, "up")).givenUp : undefined;
    let frequency = 0;
    leaves.forEach(({ first, count, coverage, history }, index) => {
      const { down, up } = history.at(Infinity);
      const rate = frequencies[index] / (up + coverage * down);
      for (let leaf = first; leaf < first + count; leaf++) {
        frequency += rate * (coverage * decides[leaf] + (1 - coverage) * (staysUp?.[leaf] ?? 0));
      }
    });
    return uncovered.up * frequency;
  }

  /** That chance may be too small to hold, so a coherent tree is asked about its best case instead. */
  private *mayNeverFail(): Work<boolean> {
    const { leaves, top } = this;
    if (leaves.some(({ coverage, history }) => coverage === 0 && history.at(Infinity).up === 0)) return false;
    const inputs = leafChances(leaves, Infinity);
    if (!top.isCoherent) return (yield* top.chance(inputs)).up > 0;
    const up = inputs.up.map(Math.ceil);
    return (yield* top.chance({ down: up.map((isUp) => 1 - isUp), up })).up > 0;
  }

  private *evaluate(times: readonly number[], timeOfRest?: number): Work<Chance[]> {
    const { leaves, top } = this;
    const chances: Chance[] = [];
    for (const time of times) {
      const inputs = leafChances(leaves, time, timeOfRest);
      const uncovered = separateUncovered(leaves, inputs);
      yield STEPS_FOR_A_TIME + leaves.length + LIGHT_STEP * top.unitCount;
      const tree = yield* top.chance(inputs);
      chances.push({ down: Math.min(1, uncovered.down + uncovered.up * tree.down), up: uncovered.up * tree.up });
    }
    return chances;
  }

  private breaks(end: number): number[] {
    return this.leaves.flatMap(({ history }) => history.breaks?.(end) ?? []);
  }

  private async prepare(times: readonly number[], timeOfRest?: number): Promise<void> {
    for (const { history } of this.leaves) {
      if (history.prepare) await history.prepare(history.period || !timeOfRest ? times : [timeOfRest]);
    }
  }

  private run<Result>(work: Work<Result>): Promise<Result> {
    return this.budget.run("solving the tree", work, Infinity);
  }
}
