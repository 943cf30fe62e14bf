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
}

/** A gate, or the name of a unit, of a group (all its units, in order) or of a gate in the model's `gates`. */
export type GateInput = Gate | string;

/** A fault-tree gate. It is true when its inputs are down in the way that it names. */
export type Gate =
  | { gate: "and" | "or" | "not" | "xor"; of: GateInput[] }
  | { gate: "atLeast"; k: number; of: GateInput[] }
  | { gate: "consecutive"; k: number; circular?: boolean; strict?: boolean; of: GateInput[] }
  | { gate: "window"; k: number; width: number; circular?: boolean; of: GateInput[] };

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
  components: Component[];
  failsWhen: Gate;
  /** Gates that others refer to by name. */
  gates?: Record<string, Gate>;
  crews?: Crews;
  /** With `suspend`, nothing fails or ages while the system is down, and repairs go on. Default `continue`. */
  whileDown?: "continue" | "suspend";
}

/** What can be asked of a system. */
export type Measure = "unreliability" | "unavailability" | "mttf" | "mtbf";

export const MEASURES: readonly Measure[] = ["unreliability", "unavailability", "mttf", "mtbf"];
