import { quote, refuse } from "../core/checks.js";
import { InputError, LimitError, reworded } from "../core/errors.js";
import { ExponentialLaw } from "../distributions/exponential.js";
import { checkDistribution, lawOf } from "../distributions/law.js";
import type { Distribution } from "../distributions/types.js";
import { MAX_UNITS } from "./limits.js";
import type { Component, Load, Replacement } from "./types.js";

/** A component with its defaults filled in. Its units are numbered `first` … `first + count − 1`. */
export interface Group {
  readonly name: string;
  readonly first: number;
  readonly count: number;
  /** Absent for units with a fixed `probability`. */
  readonly life: Distribution | undefined;
  /** 0 for units with a `life`. */
  readonly probability: number;
  readonly repair: Distribution | undefined;
  readonly improvement: number;
  readonly age: number;
  readonly active: number;
  readonly dormancy: number;
  readonly switchover: Distribution | undefined;
  readonly coverage: number;
  readonly load: Load | undefined;
  readonly replacement: Replacement | undefined;
  readonly wearShowsAfter: number;
  /** Whether the engine follows its gamma life phase by phase, and not by age. */
  readonly isPhased: boolean;
  /** Only in a hidden group, whose units are common-cause events and never go down: the units that each one fails. */
  readonly strikes?: readonly Int32Array[];
}

/** The keys of a component that have no meaning beside a fixed probability. */
export const NEEDS_LIFE = [
  "repair",
  "improvement",
  "age",
  "active",
  "dormancy",
  "switchover",
  "coverage",
  "load",
  "replacement",
  "wearShowsAfter",
] as const;

export function compileGroups(components: readonly Component[]): Group[] {
  let first = 0;
  return components.map((component, index) => {
    checkComponent(component, `components[${index}]`);
    const group = groupOf(component, first);
    first += group.count;
    if (first > MAX_UNITS) throw new LimitError(`components[${index}] takes the model past ${MAX_UNITS} units`);
    return group;
  });
}

export function groupOf(component: Component, first: number): Group {
  const {
    name,
    count = 1,
    life,
    probability = 0,
    repair,
    switchover,
    load,
    replacement,
    wearShowsAfter = 1,
  } = component;
  const { improvement = 1, age = 0, active = count, dormancy = 0, coverage = 1 } = component;
  return {
    name,
    first,
    count,
    life,
    probability,
    repair,
    improvement,
    age,
    active,
    dormancy,
    switchover,
    coverage,
    load,
    replacement,
    wearShowsAfter,
    isPhased: wearShowsAfter > 1,
  };
}

/** The rate of a distribution whose hazard is constant. */
export function constantRate(distribution: Distribution | undefined): number | undefined {
  const law = distribution && lawOf(distribution);
  return law instanceof ExponentialLaw ? law.hazard(0) : undefined;
}

/** A distribution as so many exponential phases in a row, if it is exponential or a gamma of whole shape. */
export function phasesOf(distribution: Distribution | undefined): { count: number; rate: number } | undefined {
  const rate = constantRate(distribution);
  if (rate) return { count: 1, rate };
  const isErlang = distribution?.family === "gamma" && Number.isInteger(distribution.shape);
  return isErlang ? { count: distribution.shape, rate: 1 / distribution.scale } : undefined;
}

/** Why a group's life cannot be followed phase by phase, if it cannot: these go by its age. */
export function obstacleToPhases({
  life,
  load,
  age = 0,
  improvement = 1,
  replacement,
}: Component | Group): string | undefined {
  if (!phasesOf(life)) return "a life that is not a gamma of whole shape";
  if (load) return "a load";
  if (age > 0) return "an age";
  if (improvement < 1) return "an improvement below 1";
  return replacement?.age ? "replacement by age" : undefined;
}

function checkComponent(component: Component, path: string): void {
  const { name, count = 1, life, probability, active = count, age = 0, load } = component;
  if (/\[\d+\]$/.test(name)) refuse(`${path}.name`, "without a unit number at its end", name);
  if ((life === undefined) === (probability === undefined)) {
    throw new InputError(`${path} (${quote(name)}) needs a life or a probability${life ? ", not both" : ""}`);
  }
  const misplaced = life ? undefined : NEEDS_LIFE.find((key) => component[key] !== undefined);
  if (misplaced) throw new InputError(`${path}.${misplaced} applies to units with a life, not to a fixed probability`);
  for (const key of ["life", "repair", "switchover"] as const) checkLaw(component[key], `${path}.${key}`);
  if (active > count) refuse(`${path}.active`, `at most the count, ${count}`, active);
  if (load?.circular && load.on !== "precedingRun") {
    throw new InputError(`${path}.load.circular applies only to a load on precedingRun`);
  }
  checkUpkeep(component, path);
  if (life?.family !== "fixed") return;
  if (load) throw new InputError(`${path}.load scales a hazard, and a fixed life has none`);
  if (age >= life.value) refuse(`${path}.age`, `below the fixed life, ${life.value}`, age);
}

function checkUpkeep(component: Component, path: string): void {
  const { replacement, life, wearShowsAfter = 1 } = component;
  if (replacement && (replacement.age === undefined) === (replacement.every === undefined)) {
    throw new InputError(`${path}.replacement needs age or every${replacement.age ? ", not both" : ""}`);
  }
  checkLaw(replacement?.takes, `${path}.replacement.takes`);
  if (wearShowsAfter === 1) return;
  const obstacle = obstacleToPhases(component);
  if (obstacle) throw new InputError(`${path}.wearShowsAfter counts phases, and does not go with ${obstacle}`);
  const phases = phasesOf(life)?.count ?? 1;
  if (wearShowsAfter > phases) refuse(`${path}.wearShowsAfter`, `at most the life's shape, ${phases}`, wearShowsAfter);
}

/** Refuses parameters that are each in range, but wrong together. */
export function checkLaw(distribution: Distribution | undefined, path: string): void {
  if (!distribution) return;
  const { rate, mean } = distribution as { rate?: number; mean?: number };
  if (distribution.family === "exponential" && (rate === undefined) === (mean === undefined)) {
    throw new InputError(`${path} needs a rate or a mean${rate === undefined ? "" : ", not both"}`);
  }
  try {
    checkDistribution(distribution);
  } catch (error) {
    throw reworded(error, (message) => `${path}: ${message}`);
  }
}
