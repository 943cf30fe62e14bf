import { MethodError } from "../core/errors.js";
import { type CompiledModel, isStatic } from "../model/compile.js";
import type { Chance } from "./chances.js";
import { separateUncovered } from "./coverage.js";
import { historiesOfFirstFailure, historiesOfState } from "./independence.js";
import { meanLife } from "./mean-life.js";
import { TopEvent } from "./top-event.js";
import type { ExactAnswer, ExactQuestion } from "./types.js";
import { failureFrequency, type History, unitChances } from "./units.js";
import { LIGHT_STEP, perform, QUICK_STEPS, type Work } from "./work.js";

/**
 * Answers a question about units that fail and are repaired independently. Throws a `MethodError` that names the
 * feature in the way if they do not, and a `LimitError` if the tree is too large.
 */
export async function solveIndependent(model: CompiledModel, question: ExactQuestion): Promise<ExactAnswer> {
  const { measure, times, onlyIfQuick, job } = question;
  const histories = historiesFor(model, question);
  const system = new IndependentSystem(model, histories);
  const run = <Result>(work: Work<Result>) => perform(work, job, onlyIfQuick ? QUICK_STEPS : Infinity);
  if (measure === "mttf") {
    const mttf = await run(system.meanTimeToFailure());
    const outcome = mttf === Infinity ? ", which shows that the system may never fail" : ", integrated over time";
    return { values: [mttf], solver: system.top.solver + outcome };
  }
  const values =
    measure === "mtbf" ? [1 / (await run(system.failureFrequency()))] : await run(system.downAt(times ?? [Infinity]));
  return { values, solver: system.top.solver };
}

function historiesFor(model: CompiledModel, { measure, times }: ExactQuestion): History[] {
  if (measure === "unreliability" || measure === "mttf") return historiesOfFirstFailure(model);
  if (measure === "mtbf" && !isStatic(model)) {
    // Such a unit is settled once and for all, and each outcome has a long run of its own.
    const settled = model.groups.find(({ life, repair, probability, coverage }) =>
      life ? !repair && coverage < 1 : probability > 0 && probability < 1,
    );
    if (settled) {
      const feature = settled.life ? "imperfect coverage and no repair" : "a fixed probability";
      throw new MethodError(`${settled.name} has ${feature}, so the long run differs from one history to the next`);
    }
  }
  return historiesOfState(model, times === undefined);
}

class IndependentSystem {
  readonly top: TopEvent;

  constructor(
    private readonly model: CompiledModel,
    private readonly histories: History[],
  ) {
    this.top = new TopEvent(model.structure);
  }

  *downAt(times: readonly number[]): Work<number[]> {
    const values: number[] = [];
    for (const time of times) values.push((yield* this.chanceAt(time)).down);
    return values;
  }

  *meanTimeToFailure(): Work<number> {
    if (yield* this.mayNeverFail()) return Infinity;
    return yield* meanLife((time) => this.survivalAt(time));
  }

  /**
   * A unit's contained failures and their repairs are equally frequent, so wherever it decides the top event one of the
   * two brings the system down. An uncovered failure does so whenever the system is up.
   */
  *failureFrequency(): Work<number> {
    const { model, top } = this;
    const units = unitChances(model, this.histories, Infinity);
    const uncovered = separateUncovered(model, units);
    const chances = yield* top.chancesByPart(units);
    const decides = yield* top.slopes(chances, true);
    const staysUp = uncovered.down > 0 ? (yield* top.conditionals(chances, "up")).givenUp : undefined;
    let frequency = 0;
    model.groups.forEach((group, index) => {
      const { first, count, coverage } = group;
      const { down, up } = this.histories[index](Infinity);
      const rate = failureFrequency(group) / (up + coverage * down);
      for (let unit = first; unit < first + count; unit++) {
        frequency += rate * (coverage * decides[unit] + (1 - coverage) * (staysUp?.[unit] ?? 0));
      }
    });
    return uncovered.up * frequency;
  }

  /** That chance may be too small to hold, so a coherent tree is asked about its best case instead. */
  private *mayNeverFail(): Work<boolean> {
    const { model } = this;
    if (model.groups.some((group) => group.coverage === 0)) return false;
    const units = unitChances(model, this.histories, Infinity);
    if (!this.top.isCoherent) return (yield* this.top.chance(units)).up > 0;
    const up = units.up.map(Math.ceil);
    return (yield* this.top.chance({ down: up.map((isUp) => 1 - isUp), up })).up > 0;
  }

  private *survivalAt(time: number): Work<number> {
    return (yield* this.chanceAt(time)).up;
  }

  private *chanceAt(time: number): Work<Chance> {
    const units = unitChances(this.model, this.histories, time);
    const uncovered = separateUncovered(this.model, units);
    yield this.histories.length + LIGHT_STEP * this.model.unitCount;
    const tree = yield* this.top.chance(units);
    return { down: Math.min(1, uncovered.down + uncovered.up * tree.down), up: uncovered.up * tree.up };
  }
}
