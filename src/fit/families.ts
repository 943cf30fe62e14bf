import { LogGamma, LogWeibull, type Member, Normal } from "./log-laws.js";
import type { Family } from "./types.js";

/** A reported parameter, by way of a `coordinate` that has no bounds and does not overflow. */
interface Parameter {
  coordinate(member: Member): number;
  value(coordinate: number, reference: number): number;
  /** The size of the derivative of the value in the coordinate. */
  slope(value: number): number;
}

export interface FamilyModel {
  member(level: number, steepness: number): Member;
  parameters: Record<string, Parameter>;
}

/** The time at y = ln(time / reference). It overflows only if the time does. */
export function timeAt(y: number, reference: number): number {
  const root = Math.exp(y / 2);
  return Math.abs(y) < 700 ? reference * Math.exp(y) : reference * root * root;
}

const itself = (value: number) => value;
const logScale = (member: Member) => member.logScale;
const shape: Parameter = {
  coordinate: (member) => Math.log(member.shape),
  value: (log) => Math.exp(log),
  slope: itself,
};
const scale: Parameter = { coordinate: logScale, value: timeAt, slope: itself };
const rate: Parameter = { coordinate: logScale, value: (y, reference) => 1 / timeAt(y, reference), slope: itself };
const mu: Parameter = { coordinate: logScale, value: (y, reference) => y + Math.log(reference), slope: () => 1 };

/** In the order that settles a tie. */
export const FAMILIES: Record<Family, FamilyModel> = {
  exponential: { member: (level) => new LogWeibull(level, 1), parameters: { rate } },
  weibull: { member: (level, steepness) => new LogWeibull(level, steepness), parameters: { shape, scale } },
  gamma: { member: (level, steepness) => new LogGamma(level, steepness), parameters: { shape, scale } },
  lognormal: { member: (level, steepness) => new Normal(level, steepness), parameters: { mu, sigma: shape } },
};

export const FAMILY_NAMES = Object.keys(FAMILIES) as Family[];
