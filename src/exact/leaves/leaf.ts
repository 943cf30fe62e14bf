import { allocateChances, type Chance, type Chances } from "../chances.js";

/** Above this chance of being down, that of being up is solved for in its own right. */
export const NEARLY_SURE = 0.999;

/** How a unit or a subsystem stands as time goes by. */
export interface History {
  /** At Infinity it is the long run. */
  at(time: number): Chance;
  /** Where there is no closed form, `at` knows only the ascending times that this was last given. */
  prepare?(times: readonly number[]): Promise<void>;
  /** Failures per unit of time, in the long run. */
  frequency?(): number | Promise<number>;
  /** The mean time to the first failure, where that is easier than the integral of the survival. */
  meanLife?(): Promise<number>;
  /** The times up to `end` at which the chances jump or bend. */
  breaks?(end: number): number[];
  /** For a long run that repeats itself instead of settling. Then `at` takes a time within the repeating pattern. */
  period?: number;
  /** Where late times are costly: a time by which little has happened. */
  early?: number;
  /** What solves it, if that is worth telling: `the renewal equation`. */
  solver?: string;
}

/** Inputs `first` … `first + count − 1` of a static tree: like units, or like subsystems. */
export interface Leaves {
  readonly first: number;
  readonly count: number;
  readonly coverage: number;
  readonly history: History;
}

/** The chances of all the inputs of a tree. Those that have no period are taken at `timeOfRest`. */
export function leafChances(leaves: readonly Leaves[], time: number, timeOfRest = time): Chances {
  const { first, count } = leaves[leaves.length - 1];
  const chances = allocateChances(first + count);
  for (const { first, count, history } of leaves) {
    const { down, up } = history.at(history.period ? time : timeOfRest);
    for (let leaf = first; leaf < first + count; leaf++) {
      chances.down[leaf] = down;
      chances.up[leaf] = up;
    }
  }
  return chances;
}

/** A history that is solved for many times at once. */
export function solvedHistory(solve: ChancesAt): Required<Pick<History, "at" | "prepare">> {
  let solved = new Map<number, Chance>();
  return {
    at: (time) => solved.get(time) as Chance,
    async prepare(times) {
      if (times.every((time) => solved.has(time))) return;
      const chances = await solve(times);
      solved = new Map(times.map((time, i) => [time, chances[i]]));
    },
  };
}

export type ChancesAt = (times: readonly number[]) => Promise<Chance[]>;

export function chancesOf(history: History): ChancesAt {
  return async (times) => {
    await history.prepare?.(times);
    return times.map((time) => history.at(time));
  };
}
