import { refuse } from "../core/checks.js";
import { InputError, LimitError } from "../core/errors.js";
import { MAX_GATE_INPUTS, MAX_NESTING } from "./limits.js";
import type { Component, Gate } from "./types.js";

/** A block, or the name of a unit or of a group (all its units). */
export type BlockInput = Block | string;

/** A part of a reliability block diagram. It says when the part works, where a gate says when it is down. */
export type Block =
  { block: "series" | "parallel"; of: BlockInput[] } | { block: "kOutOfN"; k: number; of: BlockInput[] };

/**
 * Works while all inputs work.
 *
 * @example
 * system({ components, worksWhen: series(["power", parallel(["pump"])]) })
 */
export function series(inputs: BlockInput[]): Block {
  return { block: "series", of: inputs };
}

/**
 * Works while any input works.
 *
 * @example
 * system({ components, worksWhen: parallel(["pump"]) })
 */
export function parallel(inputs: BlockInput[]): Block {
  return { block: "parallel", of: inputs };
}

/**
 * Works while at least `k` inputs work.
 *
 * @example
 * system({ components, worksWhen: kOutOfN(2, ["sensor"]) })
 */
export function kOutOfN(k: number, inputs: BlockInput[]): Block {
  return { block: "kOutOfN", k, of: inputs };
}

/** The gate that is true when a block does not work. */
export function failureOf(diagram: Block, components: readonly Component[]): Gate {
  const groupSizes = new Map(components.map(({ name, count = 1 }) => [name, count]));
  let inputs = 0;
  const convert = (block: Block, path: string, depth: number): Gate => {
    if (!["series", "parallel", "kOutOfN"].includes(block?.block)) {
      throw new InputError(`${path} must be made by series, parallel or kOutOfN; gates belong in failsWhen`);
    }
    if (!Array.isArray(block.of)) refuse(`${path}.of`, "a list", block.of);
    if (depth > MAX_NESTING) throw new LimitError(`worksWhen nests blocks more than ${MAX_NESTING} deep`);
    inputs += block.of.length;
    if (inputs > MAX_GATE_INPUTS) throw new LimitError(`worksWhen has more than ${MAX_GATE_INPUTS} inputs in all`);
    const of = block.of.map((input, i) =>
      typeof input === "string" ? input : convert(input, `${path}.of[${i}]`, depth + 1),
    );
    if (block.block !== "kOutOfN") return { gate: block.block === "series" ? "or" : "and", of };
    const size = of.reduce((sum, input) => sum + (typeof input === "string" ? (groupSizes.get(input) ?? 1) : 1), 0);
    if (!Number.isInteger(block.k) || block.k < 1 || block.k > size) {
      refuse(`${path}.k`, `a whole number from 1 to the number of inputs, ${size}`, block.k);
    }
    return { gate: "atLeast", k: size - block.k + 1, of };
  };
  return convert(diagram, "worksWhen", 1);
}
