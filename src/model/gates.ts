import { checkOptionNames } from "../core/checks.js";
import type { Gate, GateInput } from "./types.js";

/**
 * True when all inputs are down.
 *
 * @example
 * and(["pump", "valve[2]"])
 */
export function and(inputs: GateInput[]): Gate {
  return { gate: "and", of: inputs };
}

/**
 * True when any input is down.
 *
 * @example
 * or(["power", and(["pump"])])
 */
export function or(inputs: GateInput[]): Gate {
  return { gate: "or", of: inputs };
}

/**
 * True when at least `k` inputs are down.
 *
 * @example
 * atLeast(2, ["sensor"])
 */
export function atLeast(k: number, inputs: GateInput[]): Gate {
  return { gate: "atLeast", k, of: inputs };
}

/**
 * True when `k` adjacent inputs are down. With `circular`, the last input is next to the first.
 * With `strict`, it is also required that no run of down inputs is shorter than `k`.
 *
 * @example
 * consecutive(4, ["pump"], { circular: true })
 */
export function consecutive(
  k: number,
  inputs: GateInput[],
  options: { circular?: boolean; strict?: boolean } = {},
): Gate {
  checkOptionNames("consecutive", options, ["circular", "strict"]);
  return { gate: "consecutive", k, ...options, of: inputs };
}

/**
 * The `window` gate: true when `k` of some `width` adjacent inputs are down.
 *
 * @example
 * withinWindow(3, ["relay"], { width: 5 })
 */
export function withinWindow(k: number, inputs: GateInput[], options: { width: number; circular?: boolean }): Gate {
  checkOptionNames("withinWindow", options, ["width", "circular"]);
  return { gate: "window", k, ...options, of: inputs };
}

/**
 * True when its input is up.
 *
 * @example
 * and(["leak", not("alarm")])
 */
export function not(input: GateInput): Gate {
  return { gate: "not", of: [input] };
}

/**
 * True when an odd number of inputs are down: for two inputs, exactly one.
 *
 * @example
 * xor(["left", "right"])
 */
export function xor(inputs: GateInput[]): Gate {
  return { gate: "xor", of: inputs };
}
