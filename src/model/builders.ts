import { checkOptionNames } from "../core/checks.js";
import type { CommonCause, Dependency, GateInput, Inspection, Replacement, Restriction } from "./types.js";

/**
 * For a model's `inspections`: failures of these units stay hidden, and unrepaired, until an inspection finds them.
 *
 * @example
 * inspection(["valve"], { every: 4380, stagger: true, detects: 0.95 })
 */
export function inspection(units: string[], options: Omit<Inspection, "of">): Inspection {
  checkOptionNames("inspection", options, ["every", "first", "stagger", "detects", "renews"]);
  return { of: units, ...options };
}

/**
 * For a component's `replacement`: a unit is replaced by a new one at an `age`, or at each multiple of `every`.
 *
 * @example
 * replacement({ age: 4000, takes: fixed({ value: 2 }) })
 */
export function replacement(options: Replacement): Replacement {
  checkOptionNames("replacement", options, ["age", "every", "takes"]);
  return { ...options };
}

/**
 * For a model's `commonCauses`: a share of these like units' failures strike several of them at once.
 *
 * @example
 * commonCause(["valve"], { beta: 0.05 })
 */
export function commonCause(units: string[], options: Omit<CommonCause, "of">): CommonCause {
  checkOptionNames("commonCause", options, ["beta", "alpha", "mgl"]);
  return { of: units, ...options };
}

/**
 * For a model's `dependencies`: while the trigger is down, the units that it disables count as down.
 *
 * @example
 * dependency("switch", { disables: ["diesel"] })
 */
export function dependency(trigger: GateInput, options: Omit<Dependency, "trigger">): Dependency {
  checkOptionNames("dependency", options, ["disables", "probability"]);
  return { trigger, ...options };
}

/**
 * For a model's `restrictions`: the inputs fail only in this order (`sequence`), or only one at a time (`mutex`).
 *
 * @example
 * restriction(["stuckOpen", "stuckShut"], { rule: "mutex" })
 */
export function restriction(inputs: GateInput[], options: Omit<Restriction, "of">): Restriction {
  checkOptionNames("restriction", options, ["rule"]);
  return { ...options, of: inputs };
}
