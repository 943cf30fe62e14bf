import { checkOptionNames, refuse } from "../../core/checks.js";
import type { Distribution } from "../../distributions/types.js";
import { regionOf } from "../../fit/bands.js";
import { drawDistribution } from "../../fit/draws.js";
import { fitOfMode } from "../../fit/modes.js";
import type { Family, Fit } from "../../fit/types.js";
import { Random } from "../../math/random.js";
import type { JointDeviate, Uncertain } from "../../model/parameters/types.js";

export interface UncertainLifeOptions {
  /** What results call this uncertainty. Components that are given the same life share each draw. */
  name: string;
  /** Default: the selected family. */
  family?: Family;
  /** One failure mode, acting alone. Default: all modes together. */
  mode?: string;
}

/** So many put the 5th and 95th percentiles within a twentieth of a standard deviation, and keep a model small. */
const SAMPLES = 2000;
const DIGITS = 8;

/**
 * A fitted distribution together with what the data leave uncertain, for a component's `life` or `repair`. Measures take
 * it at its estimate, and with the option `uncertainty` they draw its parameters together from the likelihood.
 *
 * @example
 * const life = uncertainLife(fit([17.9, 28.9, 33.0, 41.5, 51.8, 68.6, 84.1, 105.1]), { name: "bearing" });
 * const shaft = system({ components: [{ name: "bearing", count: 2, life }], failsWhen: or(["bearing"]) });
 * await unreliability(shaft, { time: 10, uncertainty: 2000 });
 */
export function uncertainLife(fitted: Fit, options: UncertainLifeOptions): Uncertain<Distribution> {
  checkOptionNames("uncertainLife", options, ["name", "family", "mode"]);
  const { name } = options;
  if (typeof name !== "string" || name === "")
    refuse("name", "a name for the uncertainty, such as the component's", name);
  const own = fitOfMode(fitted, options.mode);
  const region = regionOf(own, options.family);
  const { distribution } =
    own.fits.find((each) => (each.family ?? each.distribution.family) === region.peak.family) ?? own;

  const random = new Random(0, `fit/${name}`);
  const draws = Array.from({ length: SAMPLES }, () => numbersOf(drawDistribution(region, random)));
  // A shape that was fixed is the same in every draw.
  const free = [...numbersOf(distribution)].filter(([part, estimate]) =>
    draws.some((draw) => draw.get(part) !== estimate),
  );
  const is: JointDeviate = {
    deviate: "joint",
    estimates: Object.fromEntries(free),
    samples: draws.map((draw) => free.map(([part]) => Number(draw.get(part)?.toPrecision(DIGITS)))),
  };
  return mapNumbers(distribution, (part, value) => {
    if (!Object.hasOwn(is.estimates, part)) return value;
    return { parameter: name, part, ...(part === free[0][0] && { is }) };
  }) as Uncertain<Distribution>;
}

/** A copy with each number replaced. Those of a mixture's parts are called `shape1`, `shape2` and so on. */
function mapNumbers(holder: object, replace: (part: string, value: number) => unknown, suffix = ""): object {
  const entries = Object.entries(holder).map(([key, value]) => {
    if (typeof value === "number") return [key, replace(key + suffix, value)];
    if (Array.isArray(value)) return [key, value.map((part, i) => mapNumbers(part, replace, String(i + 1)))];
    return [key, typeof value === "object" ? mapNumbers(value, replace, suffix) : value];
  });
  return Object.fromEntries(entries);
}

function numbersOf(distribution: Distribution): Map<string, number> {
  const numbers = new Map<string, number>();
  mapNumbers(distribution, (part, value) => numbers.set(part, value));
  return numbers;
}
