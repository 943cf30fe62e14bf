import { type Automaton, NONE, ODD, onlyLongRuns } from "./automata.js";
import type { Gate } from "./types.js";

/** A gate whose inputs are node numbers. */
export interface CompiledGate {
  readonly kind: Gate["gate"];
  readonly name: string | undefined;
  /** How many inputs must be down: all for `and` and a gate with a memory, 1 for `or`, `not` and `xor`. */
  readonly k: number;
  /** Among how many adjacent inputs: k for `consecutive`, and all of them for gates that ignore order. */
  readonly width: number;
  readonly circular: boolean;
  readonly strict: boolean;
  readonly switchesBack?: true;
  /** A node may stand here more than once. */
  readonly inputs: Int32Array;
}

/** What a gate with a memory sees at an instant. Both arrays go by the inputs' positions. */
export interface GateView {
  readonly gate: CompiledGate;
  readonly isDown: Uint8Array;
  /** As the gate left it last time, and 0 at the start. */
  readonly memory: Uint8Array;
  /** Whether no other spare gate is using an input. */
  isFree(position: number): boolean;
}

export type GateKey = "k" | "width" | "circular" | "strict" | "switchesBack";
type Settings = Pick<CompiledGate, "k" | "width" | "circular" | "strict">;

/**
 * All that is known of one kind of gate. Its truth is given in one of three forms, and every solver, sampler and
 * drawing goes by the form: by `remember` if it has that, or else by `automaton`, or else by `threshold`.
 */
interface GateRule<Written> {
  /** What editors show. */
  readonly meaning: string;
  readonly keys?: readonly GateKey[];
  /** Its rule without its inputs, such as `at least 2`. */
  words(gate: Written): string;
  /** Its shape in a drawing, and the text inside that. */
  symbol(gate: Written): [shape: "and" | "or" | "not" | "xor" | "spare", text: string];
  /** Whether the order of its inputs has a meaning, so that a drawing keeps it and spells the rule out. */
  readonly isOrdered?: true;
  /** True when k (default 1) of some `width` (default all) adjacent inputs are down. This form is the fastest. */
  threshold?(gate: Written, size: number): { k: number; width?: number };
  /** For any other function of the inputs. The gate is then taken not to be coherent. */
  automaton?(gate: Settings): Automaton | undefined;
  /**
   * Updates the memory, once all that happens at an instant has happened, and says whether the gate is true. A
   * further failure must not make it false again.
   */
  remember?(view: GateView): boolean;
  /** With `remember`: whether only a repair can still let it become true. */
  isBlocked?(memory: Uint8Array): boolean;
  /** With `remember`: how many of its first inputs must be down for it to be true. Default: all. */
  readonly needsFirst?: number;
}

const flag = (isSet: boolean | undefined, word: string) => (isSet ? `, ${word}` : "");

export const GATE_RULES: { readonly [Kind in Gate["gate"]]: GateRule<Gate & { gate: Kind }> } = {
  and: {
    meaning: "True when all inputs are down.",
    words: () => "all",
    symbol: () => ["and", "AND"],
    threshold: (_, size) => ({ k: size }),
  },
  or: {
    meaning: "True when any input is down.",
    words: () => "any",
    symbol: () => ["or", "OR"],
    threshold: () => ({ k: 1 }),
  },
  atLeast: {
    meaning: "True when at least k inputs are down.",
    keys: ["k"],
    words: ({ k }) => `at least ${k}`,
    symbol: ({ k }) => ["or", `≥${k}`],
    threshold: ({ k }) => ({ k }),
  },
  consecutive: {
    meaning: "True when k adjacent inputs are down.",
    keys: ["k", "circular", "strict"],
    words: ({ k, circular, strict }) => `${k} consecutive${flag(circular, "circular")}${flag(strict, "strict")}`,
    symbol: ({ k }) => ["or", `≥${k}`],
    isOrdered: true,
    threshold: ({ k }) => ({ k, width: k }),
    automaton: ({ k, circular, strict }) => (strict ? onlyLongRuns(k, circular) : undefined),
  },
  window: {
    meaning: "True when k of some width adjacent inputs are down.",
    keys: ["k", "width", "circular"],
    words: ({ k, width, circular }) => `${k} within ${width}${flag(circular, "circular")}`,
    symbol: ({ k }) => ["or", `≥${k}`],
    isOrdered: true,
    threshold: ({ k, width }) => ({ k, width }),
  },
  not: {
    meaning: "True when its one input is up.",
    words: () => "not",
    symbol: () => ["not", "NOT"],
    automaton: () => NONE,
  },
  xor: {
    meaning: "True when an odd number of inputs are down.",
    words: () => "an odd number",
    symbol: () => ["xor", "XOR"],
    automaton: () => ODD,
  },
  priorityAnd: {
    meaning: "True when all inputs are down, and their latest failures came in this order. Ties are in order.",
    words: () => "all in order",
    symbol: () => ["and", "PAND"],
    isOrdered: true,
    isBlocked: (cameEarly) => cameEarly.includes(1),
    remember({ isDown, memory: cameEarly }) {
      for (let i = 1; i < isDown.length; i++) cameEarly[i] = isDown[i] & (cameEarly[i] | (isDown[i - 1] ^ 1));
      return !isDown.includes(0) && !cameEarly.includes(1);
    },
  },
  priorityOr: {
    meaning: "True when the first input is down, and no other was down when it failed. Ties are in order.",
    words: () => "the first before the rest",
    symbol: () => ["or", "POR"],
    isOrdered: true,
    needsFirst: 1,
    isBlocked: (cameLate) => cameLate[0] === 1,
    remember({ isDown, memory: cameLate }) {
      if (!isDown[0]) cameLate[0] = +isDown.includes(1);
      return isDown[0] > cameLate[0];
    },
  },
  spare: {
    meaning: "Uses one input at a time, while the others are dormant. True when it can claim none that is up.",
    keys: ["switchesBack"],
    words: ({ switchesBack }) => `no spare left${flag(switchesBack, "switching back")}`,
    symbol: () => ["spare", "SPARE"],
    isOrdered: true,
    remember({ gate, isDown, memory: isInUse, isFree }) {
      const held = isInUse.indexOf(1);
      if (held >= 0 && !isDown[held] && !gate.switchesBack) return false;
      if (held >= 0) isInUse[held] = 0;
      for (let i = 0; i < isDown.length; i++) {
        if (isDown[i] || !isFree(i)) continue;
        isInUse[i] = 1;
        return false;
      }
      return true;
    },
  },
};

export const ruleOf = (kind: Gate["gate"]) => GATE_RULES[kind] as GateRule<Gate>;

export const automatonOf = (gate: Settings & Pick<CompiledGate, "kind">) => ruleOf(gate.kind).automaton?.(gate);

export const hasMemory = ({ kind }: CompiledGate): boolean => ruleOf(kind).remember !== undefined;

/** Whether a further failure among its inputs can make a gate false again. */
export const canReverse = (gate: CompiledGate): boolean => automatonOf(gate) !== undefined;

/** Whether a gate depends on which inputs are down, and not only on how many. */
export function heedsOrder(gate: CompiledGate): boolean {
  return hasMemory(gate) || !(automatonOf(gate)?.isSymmetric ?? gate.width === gate.inputs.length);
}
