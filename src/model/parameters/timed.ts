import { LimitError } from "../../core/errors.js";
import type { Parameters, Slot } from "./parameters.js";
import type { Cell } from "./program.js";

const MOST_BREAKS = 1_000_000;

/** The cells under a slot that change with the time. */
function timedCellsOf({ cell }: Slot): Set<Cell> {
  const cells = new Set([cell]);
  for (const { inputs } of cells) for (const input of inputs) if (input.isTimed) cells.add(input);
  return cells;
}

/** A unit's probability as a function of the time, under the present draw. */
class TimedProbability {
  constructor(
    private readonly parameters: Parameters,
    private readonly slot: Slot,
  ) {}

  at(time: number): number {
    if (time === Infinity) throw this.parameters.whyNoNumber(this.slot);
    this.parameters.program.setTime(time);
    return this.parameters.probabilityAt(this.slot);
  }

  /** Whether it is the chance of being down of a unit that is tested or repaired. */
  get isRestored(): boolean {
    return [...timedCellsOf(this.slot)].some(
      ({ op, inputs }) => op === "periodicTest" || (op === "glm" && inputs[2].value > 0),
    );
  }

  /** The tests and shifts of its built-in laws up to `end`, if their own times run evenly with the mission's. */
  breaks(end: number): number[] {
    const { program } = this.parameters;
    return [...timedCellsOf(this.slot)].flatMap(({ op, inputs }) => {
      if (op !== "periodicTest" && op !== "weibull") return [];
      const [from, to] = [0, end].map((time) => {
        program.setTime(time);
        return inputs[inputs.length - 1].value;
      });
      const [interval, first] = inputs.slice(-3).map(({ value }) => value);
      const count = op === "weibull" ? 1 : Math.floor((to - first) / interval) + 1;
      if (count > MOST_BREAKS) throw new LimitError(`a mean over time takes at most ${MOST_BREAKS} tests of one unit`);
      return Array.from({ length: Math.max(0, count) }, (_, i) => ((first + i * interval - from) / (to - from)) * end);
    });
  }
}

/** The probabilities that change with the time, by the index of their component. */
export function timedProbabilities(parameters: Parameters | undefined): Map<number, TimedProbability> {
  const slots = parameters?.slots.filter(({ cell }) => cell.isTimed) ?? [];
  return new Map(slots.map((slot) => [slot.component as number, new TimedProbability(parameters as Parameters, slot)]));
}
