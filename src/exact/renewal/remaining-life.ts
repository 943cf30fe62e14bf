import { ExponentialLaw } from "../../distributions/exponential.js";
import { lawOf } from "../../distributions/law.js";
import type { Distribution, Law } from "../../distributions/types.js";
import { integrate } from "../../math/quadrature.js";
import type { Chance } from "../chances.js";

/** Below this share of a unit's age, a time's hazard would lose digits as a difference of cumulative hazards. */
const SHORT_TIME = 1e-3;
/** Cumulative hazards from far in one tail to far in the other. */
const LANDMARKS = [1e-12, 1e-6, 1e-3, 0.1, 1, 4, 12, 36, 100];

/** The chances of having failed and of having survived, after some cumulative hazard. */
export const chanceAfter = (exposure: number): Chance => ({ down: -Math.expm1(-exposure), up: Math.exp(-exposure) });

function hazardAfter(law: Law, age: number, time: number): number {
  const behind = age === 0 ? 0 : law.logSurvival(age);
  if (behind === -Infinity) return time > 0 ? Infinity : 0;
  if (law instanceof ExponentialLaw) return time / law.mean;
  if (behind === 0 || time >= SHORT_TIME * age) return behind - law.logSurvival(age + time);
  return integrate((elapsed) => law.hazard(age + elapsed), 0, time).value;
}

/** What is left of a duration that has lasted to some age. */
export class RemainingLife {
  private readonly age: number;
  private readonly behind: number;
  private marks: number[] | undefined;

  constructor(
    private readonly distribution: Distribution,
    age = 0,
    readonly law = lawOf(distribution),
  ) {
    this.age = this.isMemoryless ? 0 : age;
    this.behind = this.age === 0 ? 0 : law.logSurvival(age);
  }

  get isMemoryless(): boolean {
    return this.law instanceof ExponentialLaw;
  }

  /** Its length, if that is certain. */
  get fixed(): number | undefined {
    return this.distribution.family === "fixed" ? this.distribution.value - this.age : undefined;
  }

  /** Times that show an integrator where the distribution lies, or each part of a mixture. */
  get landmarks(): number[] {
    const { distribution, age } = this;
    this.marks ??= (distribution.family === "mixture" ? distribution.parts : [{ distribution }])
      .map((part) => lawOf(part.distribution))
      .flatMap((law) => LANDMARKS.map((exposure) => law.residualLife(age, exposure)))
      .filter(Number.isFinite);
    return this.marks;
  }

  /** What is left once it has lasted some time longer. */
  after(time: number): RemainingLife {
    return time === 0 ? this : new RemainingLife(this.distribution, this.age + time, this.law);
  }

  /** The cumulative hazard. */
  exposure(time: number): number {
    return time === Infinity ? Infinity : time <= 0 ? 0 : hazardAfter(this.law, this.age, time);
  }

  cdf(time: number): number {
    return -Math.expm1(-this.exposure(time));
  }

  survival(time: number): number {
    return Math.exp(-this.exposure(time));
  }

  /** The chance that it ends in the `span` before a time. */
  chanceWithin(time: number, span: number): number {
    if (span >= time) return this.cdf(time);
    return this.survival(time - span) * -Math.expm1(-hazardAfter(this.law, this.age + time - span, span));
  }

  density(time: number): number {
    return Math.exp(this.law.logDensity(this.age + time) - this.behind);
  }
}
