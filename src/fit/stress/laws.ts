import { checkChoice, checkFinite, quote, refuse } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { isRow } from "../../display/values.js";
import type { StressLaw } from "../types.js";

/** 1 / Boltzmann's constant, in kelvins per electronvolt. */
const INVERSE_BOLTZMANN = 11604.518;
const ZERO_CELSIUS = 273.15;
const MOST_STRESSES = 10;
const NOT_CELSIUS = /kelvin|fahrenheit|[\s_(°[](deg)?[kf][)\]]?$/i;

const LAWS: Record<StressLaw, { term(value: number): number; above: number; demand: string }> = {
  arrhenius: {
    term: (celsius) => INVERSE_BOLTZMANN / (celsius + ZERO_CELSIUS),
    above: -ZERO_CELSIUS,
    demand: "above −273.15 °C",
  },
  power: { term: Math.log, above: 0, demand: "positive" },
  linear: { term: (value) => value, above: -Infinity, demand: "finite" },
};

/** The laws of an accelerated test, and the conditions of use, by column. */
export interface Stressing {
  stress: Record<string, StressLaw>;
  at: Record<string, number>;
}

/** What a coefficient multiplies. */
export function termOf(law: StressLaw, value: number, place: string): number {
  const { term, above, demand } = LAWS[law];
  return value > above ? term(value) : refuse(`${place}, under the ${law} law,`, demand, value);
}

export function checkStressing(stress: unknown = {}, at: unknown = {}): Stressing | undefined {
  if (!isRow(stress)) refuse("stress", 'a law for each column, such as { celsius: "arrhenius" }', stress);
  if (!isRow(at)) refuse("at", "a value for each stress, such as { celsius: 40 }", at);
  const columns = Object.keys(stress);
  const stray = Object.keys(at).find((column) => !columns.includes(column));
  if (stray !== undefined)
    throw new InputError(`at (--at) names ${quote(stray)}, but stress (--stress) gives it no law`);
  if (columns.length > MOST_STRESSES) refuse("the number of stresses", `at most ${MOST_STRESSES}`, columns.length);
  for (const column of columns) {
    const name = quote(column);
    const law = checkChoice(`the law of ${name}`, stress[column], Object.keys(LAWS) as StressLaw[]);
    if (column === "intercept") throw new InputError(`a stress cannot be called ${name}, which names a coefficient`);
    if (law === "arrhenius" && NOT_CELSIUS.test(column)) {
      throw new InputError(
        `the arrhenius law takes °C, and ${name} seems to be in another unit; convert it, or rename it`,
      );
    }
    if (!Object.hasOwn(at, column)) throw new InputError(`at (--at) must give the value of ${name} in use`);
    termOf(law, checkFinite(`${name} in use`, at[column]), `${name} in use`);
  }
  return columns.length > 0 ? ({ stress: { ...stress }, at: { ...at } } as Stressing) : undefined;
}
