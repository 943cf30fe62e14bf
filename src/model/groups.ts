import { quote, refuse } from "../core/checks.js";
import { InputError, LimitError } from "../core/errors.js";
import type { Distribution } from "../distributions/types.js";
import { MAX_UNITS } from "./limits.js";
import type { Component, Load } from "./types.js";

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
}

const NEEDS_LIFE = ["repair", "improvement", "age", "active", "dormancy", "switchover", "coverage", "load"] as const;

export function compileGroups(components: readonly Component[]): Group[] {
  let first = 0;
  return components.map((component, index) => {
    checkComponent(component, `components[${index}]`);
    const { name, count = 1, life, probability = 0, repair, switchover, load } = component;
    const { improvement = 1, age = 0, active = count, dormancy = 0, coverage = 1 } = component;
    const group = {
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
    };
    first += count;
    if (first > MAX_UNITS) throw new LimitError(`components[${index}] takes the model past ${MAX_UNITS} units`);
    return group;
  });
}

function checkComponent(component: Component, path: string): void {
  const { name, count = 1, life, probability, active = count, age = 0, load } = component;
  if (/\[\d+\]$/.test(name)) refuse(`${path}.name`, "without a unit number at its end", name);
  if ((life === undefined) === (probability === undefined)) {
    throw new InputError(`${path} (${quote(name)}) needs a life or a probability${life ? ", not both" : ""}`);
  }
  const misplaced = life ? undefined : NEEDS_LIFE.find((key) => component[key] !== undefined);
  if (misplaced) throw new InputError(`${path}.${misplaced} applies to units with a life, not to a fixed probability`);
  for (const key of ["life", "repair", "switchover"] as const) checkExponential(component[key], `${path}.${key}`);
  if (active > count) refuse(`${path}.active`, `at most the count, ${count}`, active);
  if (load?.circular && load.on !== "precedingRun") {
    throw new InputError(`${path}.load.circular applies only to a load on precedingRun`);
  }
  if (life?.family !== "fixed") return;
  if (load) throw new InputError(`${path}.load scales a hazard, and a fixed life has none`);
  if (age >= life.value) refuse(`${path}.age`, `below the fixed life, ${life.value}`, age);
}

function checkExponential(distribution: Distribution | undefined, path: string): void {
  if (distribution?.family !== "exponential") return;
  const { rate, mean } = distribution as { rate?: number; mean?: number };
  if ((rate === undefined) === (mean === undefined)) {
    throw new InputError(`${path} needs a rate or a mean${rate === undefined ? "" : ", not both"}`);
  }
}
