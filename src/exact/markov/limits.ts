export const MAX_STATES = 1_000_000;
export const MAX_TRANSITIONS = 20_000_000;
/** Each of these is an object, and is copied when the chain is checked. */
export const MAX_WRITTEN_TRANSITIONS = 5_000_000;
/** Sets of like units that a generated chain tells apart. */
export const MAX_KINDS = 1000;
/** A ring of at most this many states damps an oscillation before `transient/implicit.ts` could overlook it. */
export const LONGEST_HARMLESS_RING = 16;
/** The shape of a gamma that is followed phase by phase. */
export const MAX_PHASES = 100;
/** The ways in which chance can decide one event, as when an inspection may miss each of many failures. */
export const MAX_OUTCOMES = 65_536;
/** A larger tree is not searched for symmetries, nor pruned. */
export const MOST_GATES_TO_REDUCE = 3000;
