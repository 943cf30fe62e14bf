export const MAX_UNITS = 2_000_000;
export const MAX_GATES = 1_000_000;
/** Inputs of all gates together, with each group counted as its units. */
export const MAX_GATE_INPUTS = 20_000_000;
/** Gates written inside one another. Named gates may go to any depth. */
export const MAX_NESTING = 200;
/** Units of one common cause by `alpha` or `mgl`, which has an event for each subset of them. */
export const MAX_CAUSE_MEMBERS = 12;
/** Units that inspections, common causes and dependencies name, all together. */
export const MAX_LISTED_UNITS = 4_000_000;
