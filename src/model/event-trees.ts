import type { Report } from "../display/report.js";
import type { Expression, WithParameters } from "./parameters/types.js";
import type { GateInput, Model } from "./types.js";

/** One way through an event tree, and on through those that it links to. */
export interface EventPath {
  initiatingEvent: string;
  /** The state that it takes at each fork. `tree` counts the links followed so far. */
  forks: { functionalEvent: string; state: string; tree?: number }[];
  /** Where it ends. */
  sequence: string;
  /** What must all be true on it. A success branch has a `not` gate, and `false` rules the path out. */
  when: (GateInput | false)[];
  /** Numbers that multiply its probability. Such paths to one sequence are added, where others are united. */
  factors?: Expression[];
}

/** Event trees as plain data: their paths, and the fault trees that those ask about. */
export type EventTrees = WithParameters<Pick<Model, "format" | "components" | "gates" | "warnings">> & {
  paths: EventPath[];
};

export function describeEventTrees({ paths, components, warnings }: EventTrees): Report {
  const rows = paths.map(({ initiatingEvent, forks, sequence }) => ({
    "initiating event": initiatingEvent,
    path: forks.map(({ functionalEvent, state }) => `${functionalEvent} ${state}`).join(", "),
    sequence,
  }));
  return {
    title: "Event trees",
    facts: { paths: paths.length, "basic events": components.length },
    tables: [{ rows, maxRows: 12 }],
    warnings,
  };
}
