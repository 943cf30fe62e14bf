import { quote } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import type { Distribution } from "../distributions/types.js";
import { checkLaw } from "./groups.js";
import type { UnitNames } from "./names.js";
import type { Inspection } from "./types.js";

/** The units that one clock inspects together. */
export interface CompiledInspection {
  /** Ascending. */
  readonly units: Int32Array;
  readonly every: number | Distribution;
  /** Absent only if it is to be drawn from `every`. */
  readonly first: number | undefined;
  readonly detects: number;
  readonly renews: boolean;
}

/** A staggered inspection becomes one for each unit. */
export function compileInspections(inspections: readonly Inspection[], names: UnitNames): CompiledInspection[] {
  return inspections.flatMap(({ of, every: written, first: start, stagger, detects = 1, renews = false }, index) => {
    const path = `inspections[${index}]`;
    const units = names.resolveAll(of, `${path}.of`);
    for (const { name, life, repair } of names.groupsOf(of)) {
      if (!life) throw new InputError(`${path} covers ${quote(name)}, whose fixed probability means failed for ever`);
      if (!repair && !renews) {
        throw new InputError(`${path} covers ${quote(name)}, which has no repair; give it one, or set renews`);
      }
    }
    if (typeof written !== "number") checkLaw(written, `${path}.every`);
    const every = typeof written !== "number" && written.family === "fixed" ? written.value : written;
    if (typeof every !== "number") {
      if (stagger) throw new InputError(`${path}.stagger needs a fixed interval, and this one is ${every.family}`);
      return { units: units.sort(), every, first: start, detects, renews };
    }
    const first = start ?? every;
    if (!stagger) return { units: units.sort(), every, first, detects, renews };
    return Array.from(units, (unit, i): CompiledInspection => {
      return { units: Int32Array.of(unit), every, first: first + (i * every) / units.length, detects, renews };
    });
  });
}
