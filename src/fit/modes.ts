import { checkChoice } from "../core/checks.js";
import { InputError, LimitError } from "../core/errors.js";
import { withReport } from "../display/displayable.js";
import type { LifeData } from "../formats/life-data/types.js";
import { describeModel } from "../model/describe.js";
import type { Model } from "../model/types.js";
import { dataOf } from "./data.js";
import type { Fit, ModeFit } from "./types.js";

const MOST_MODES = 200;

/** In alphabetical order, so that a result does not depend on the order of the rows. */
export function modeNames({ modes = [] }: LifeData): string[] {
  const names = [...new Set(modes)].filter((name) => name !== "");
  if (names.length > MOST_MODES)
    throw new LimitError(`the data have ${names.length} failure modes, and the limit is ${MOST_MODES}`);
  return names.sort();
}

/** The data as one mode sees them. A unit that failed otherwise survived until then, or half way through its interval. */
export function onlyMode({ modes = [], reading, ...lives }: LifeData, name: string): LifeData {
  const [left, right] = [lives.left.slice(), lives.right.slice()];
  const units = { failures: 0, survivors: 0, leftCensored: 0, intervalCensored: 0 };
  for (let row = 0; row < left.length; row++) {
    const count = lives.counts[row];
    if (modes[row] === name) {
      units.failures += count;
      if (left[row] < right[row]) units[left[row] === 0 ? "leftCensored" : "intervalCensored"] += count;
    } else {
      units.survivors += count;
      if (right[row] < Infinity) left[row] += (right[row] - left[row]) / 2;
      right[row] = Infinity;
    }
  }
  return { ...lives, left, right, reading: { ...reading, ...units } };
}

/** A system that fails with the first of its modes. */
export function seriesOf(modes: readonly ModeFit[]): Model {
  // A name that ends in a number in brackets would be taken for one unit of a group.
  const components = modes.map(({ name, distribution }) => ({
    name: name.replace(/\[\d+\]$/, "$& mode"),
    life: distribution,
  }));
  return withReport<Model>(
    { format: 1, components, failsWhen: { gate: "or", of: components.map(({ name }) => name) } },
    describeModel,
  );
}

const modeFits = new WeakMap<ModeFit, Fit>();

/** One mode's fit, with its data; or the fit itself, if no mode is named. */
export function fitOfMode(fitted: Fit, name: string | undefined): Fit {
  if (name === undefined) return fitted;
  if (!fitted?.modes) throw new InputError("mode is set, but the fit has no failure modes");
  const names = fitted.modes.map((each) => each.name);
  const mode = fitted.modes[names.indexOf(checkChoice("mode", name, names))];
  const whole = modeFits.get(mode) ?? { ...mode, data: onlyMode(dataOf(fitted), name) };
  modeFits.set(mode, whole);
  return whole;
}
