import type { Distribution } from "../distributions/types.js";

/** Extra hazard that failed units put on the rest of their group. */
export interface Load {
  /** Which failed units count: the unbroken run directly before a unit, or all in its group. */
  on: "precedingRun" | "groupFailures";
  /** The hazard's multiplier with 0, 1, 2 … such failures. The last holds beyond. */
  factors: number[];
  /** For `precedingRun`: the last unit precedes the first. */
  circular?: boolean;
}

/** Planned replacement by a new unit. Give `age` or `every`. */
export interface Replacement {
  /** On reaching this operating age. */
  age?: number;
  /** At each multiple of this time, if the unit is up. */
  every?: number;
  /** How long the unit is down for it. It needs no crew. Default: it is never down. */
  takes?: Distribution;
}

/** A group of like units, named `pump[1]` … `pump[count]`. */
export interface Component {
  name: string;
  /** Units in the group. Default 1. */
  count?: number;
  /** Time to failure of a new unit. Give this or `probability`. */
  life?: Distribution;
  /** The chance that a unit is failed from the start and for ever, for static trees. */
  probability?: number;
  /** Time to repair. Default: never repaired. */
  repair?: Distribution;
  /** After a repair, virtual age = (1 − improvement) × all operating time so far. Default 1, as good as new. */
  improvement?: number;
  /** Operating time already behind each unit at time 0. Default 0. */
  age?: number;
  /** How many units work at once. The others wait as spares. Default: all. */
  active?: number;
  /** A spare's hazard, and its rate of ageing, as a share of a working unit's. Default 0. */
  dormancy?: number;
  /** Time to bring a spare in, during which it counts as down and stays dormant. Default: instant. */
  switchover?: Distribution;
  /** The chance that a failure is contained. Otherwise the system is down until that unit is repaired. Default 1. */
  coverage?: number;
  load?: Load;
  replacement?: Replacement;
  /** A gamma life of whole shape is so many phases. An inspection that `renews` sees wear after this many. Default 1. */
  wearShowsAfter?: number;
}

/** A gate, or the name of a unit, of a group (all its units, in order) or of a gate in the model's `gates`. */
export type GateInput = Gate | string;

/** A fault-tree gate. It is true when its inputs are down in the way that it names. */
export type Gate =
  | { gate: "and" | "or" | "not" | "xor"; of: GateInput[] }
  | { gate: "atLeast"; k: number; of: GateInput[] }
  | { gate: "consecutive"; k: number; circular?: boolean; strict?: boolean; of: GateInput[] }
  | { gate: "window"; k: number; width: number; circular?: boolean; of: GateInput[] }
  | { gate: "priorityAnd" | "priorityOr"; of: GateInput[] }
  | { gate: "spare"; switchesBack?: boolean; of: GateInput[] };

/** Failures of these units stay hidden, and their repair does not start, until an inspection finds them. */
export interface Inspection {
  /** Names of units and groups. */
  of: string[];
  /** The time between inspections. A distribution is one clock for all the units. */
  every: number | Distribution;
  /** The time of the first. Default: `every`. */
  first?: number;
  /** The i-th of n units is inspected (i − 1) × every / n later. */
  stagger?: boolean;
  /** The chance of finding a failure, drawn anew each time. Default 1. */
  detects?: number;
  /** A unit that is found failed or worn is made new in no time, with no repair. */
  renews?: boolean;
}

/** Like units, a share of whose failures strike several at once. Give one of `beta`, `alpha` and `mgl`. */
export interface CommonCause {
  /** Names of units and groups. */
  of: string[];
  /** The share of each unit's rate or probability that strikes them all. */
  beta?: number;
  /** The shares of events that strike 1, 2 … n units, for non-staggered testing. */
  alpha?: number[];
  /** Multiple Greek letters β, γ …: the chance that a failure of at least 1, 2 … units strikes at least one more. */
  mgl?: number[];
}

/** While the trigger is down, the units that it disables count as down. */
export interface Dependency {
  /** One unit, or a gate. */
  trigger: GateInput;
  /** Names of units and groups. */
  disables: string[];
  /** The chance of that, drawn at each failure of the trigger for all of them together. Default 1. */
  probability?: number;
}

/** A failure does not happen if it would put the inputs out of order (`sequence`) or take a second down (`mutex`). */
export interface Restriction {
  rule: "sequence" | "mutex";
  of: GateInput[];
}

/** Repair crews, shared by all units. A repair is never interrupted. */
export interface Crews {
  /** Default: unlimited. */
  count?: number;
  /** Whom a free crew takes: the longest waiting (default), the first listed, or the one that leaves the least risk. */
  order?: "fifo" | "listed" | "risk";
}

/** A repairable system, as plain data. */
export interface Model {
  format: 1;
  /** Where editors find the JSON Schema. */
  $schema?: string;
  name?: string;
  description?: string;
  /** Sentences that every result repeats. Readers of files put their doubts here. */
  warnings?: string[];
  components: Component[];
  failsWhen: Gate;
  /** Gates that others refer to by name. */
  gates?: Record<string, Gate>;
  inspections?: Inspection[];
  commonCauses?: CommonCause[];
  dependencies?: Dependency[];
  restrictions?: Restriction[];
  crews?: Crews;
  /** With `suspend`, nothing fails or ages while the system is down, and repairs go on. Default `continue`. */
  whileDown?: "continue" | "suspend";
}

/** What can be asked of a system. */
export type Measure = "unreliability" | "unavailability" | "mttf" | "mtbf";

export const MEASURES: readonly Measure[] = ["unreliability", "unavailability", "mttf", "mtbf"];
