import type { Member, Paper } from "../distributions/fitting.js";

/** A member whose times are all e to the `shift` times as long. */
export class Shifted implements Member {
  readonly steepness: number;
  readonly shape: number;
  readonly logScale: number;
  readonly logMean: number;

  constructor(
    private readonly member: Member,
    private readonly shift: number,
  ) {
    this.steepness = member.steepness;
    this.shape = member.shape;
    this.logScale = member.logScale + shift;
    this.logMean = member.logMean + shift;
  }

  logDensity(y: number): number {
    return this.member.logDensity(y - this.shift);
  }

  logSurvival(y: number): number {
    return this.member.logSurvival(y - this.shift);
  }

  logCdf(y: number): number {
    return this.member.logCdf(y - this.shift);
  }

  logHazard(y: number): number {
    return this.member.logHazard(y - this.shift);
  }

  paper(): Paper {
    const { straight, height } = this.member.paper();
    return { straight, height: (y) => height(y - this.shift) };
  }
}
