import { checkChoice } from "../core/checks.js";
import { InputError, LimitError } from "../core/errors.js";
import { withReport } from "../display/displayable.js";
import { toLifeData } from "../formats/life-data/convert.js";
import type { LifeData } from "../formats/life-data/types.js";
import { describeModel } from "../model/describe.js";
import type { Model } from "../model/types.js";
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
export function onlyMode({ left, right, counts, entry, stresses, modes = [] }: LifeData, name: string): LifeData {
  const isOther = (row: number) => modes[row] !== name && right[row] < Infinity;
  return toLifeData({
    left: left.map((time, row) => (isOther(row) ? time + (right[row] - time) / 2 : time)),
    right: right.map((time, row) => (isOther(row) ? Infinity : time)),
    counts,
    entry,
    stresses,
  });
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
  const whole = modeFits.get(mode) ?? { ...mode, data: onlyMode(toLifeData(fitted.data), name) };
  modeFits.set(mode, whole);
  return whole;
}
