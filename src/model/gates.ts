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

/**
 * True when all inputs are down, and their latest failures came in the listed order. Ties count as in order.
 *
 * @example
 * priorityAnd(["alarm", "heater"])
 */
export function priorityAnd(inputs: GateInput[]): Gate {
  return { gate: "priorityAnd", of: inputs };
}

/**
 * True when the first input is down, and none of the others was down when it failed. Ties count as in order.
 *
 * @example
 * priorityOr(["guard", "motor"])
 */
export function priorityOr(inputs: GateInput[]): Gate {
  return { gate: "priorityOr", of: inputs };
}

/**
 * Uses one input at a time, starting with the first, and is true when it can claim none that is up. The others are
 * dormant. It keeps an input until that fails or, with `switchesBack`, until an earlier one is up and free.
 *
 * @example
 * spare(["mains", "diesel"])
 */
export function spare(inputs: GateInput[], options: { switchesBack?: boolean } = {}): Gate {
  checkOptionNames("spare", options, ["switchesBack"]);
  return { gate: "spare", ...options, of: inputs };
}
