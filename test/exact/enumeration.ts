import fc from "fast-check";
import { expect } from "vitest";
import { runJob } from "../../src/core/job.js";
import { solveIndependent } from "../../src/exact/independent.js";
import { compileModel } from "../../src/model/compile.js";
import { evaluateStructure } from "../../src/model/evaluate.js";
import type { Component, Gate, Measure, Model } from "../../src/model/types.js";

export const SEEDED = { seed: 4, numRuns: 400 };

export function modelOf(components: Component[], failsWhen: Gate, rest: Partial<Model> = {}): Model {
  return { format: 1, components, failsWhen, ...rest };
}

export const unitsWith = (probabilities: readonly number[]): Component[] =>
  probabilities.map((probability, unit) => ({ name: `u${unit}`, probability }));

export function answer(model: Model, measure: Measure, times?: number[], onlyIfQuick = false) {
  return runJob("test", {}, (job) => solveIndependent(compileModel(model), { measure, times, onlyIfQuick, job }));
}

export async function solve(model: Model, measure: Measure = "unreliability", time?: number): Promise<number> {
  return (await answer(model, measure, time === undefined ? undefined : [time])).values[0];
}

export function expectClose(got: number, want: number, tolerance = 1e-11): void {
  if (want === 0 || !Number.isFinite(want)) expect(got + 0).toBe(want + 0);
  else expect(Math.abs(got / want - 1), `${got} against ${want}`).toBeLessThan(tolerance);
}

/** Whether the system is down in each state. A state has one bit for each unit that is down. */
export function truthTable(model: Model): boolean[] {
  const { structure, unitCount } = compileModel(model);
  return Array.from({ length: 2 ** unitCount }, (_, state) =>
    evaluateStructure(
      structure,
      Array.from({ length: unitCount }, (_, unit) => (state >> unit) & 1),
    ),
  );
}

/** The mean of a function of the state. */
export function enumerate(probabilities: readonly number[], payoff: (state: number) => number | boolean): number {
  let sum = 0;
  for (let state = 0; state < 2 ** probabilities.length; state++) {
    sum += probabilities.reduce(
      (product, q, unit) => product * ((state >> unit) & 1 ? q : 1 - q),
      Number(payoff(state)),
    );
  }
  return sum;
}

/** The states that are minimal cut sets of a coherent tree. */
export function minimalStates(isDown: readonly boolean[]): number[] {
  const bits = Array.from({ length: Math.log2(isDown.length) }, (_, unit) => 1 << unit);
  return [...isDown.keys()].filter(
    (state) => isDown[state] && bits.every((bit) => !(state & bit && isDown[state ^ bit])),
  );
}

export const anyProbability = fc.constantFrom(0, 1, 1e-20, 1e-7, 0.013, 0.1, 0.37, 0.5, 0.9, 1 - 1e-9);

const COHERENT = ["and", "or", "and", "or", "and", "or", "atLeast", "consecutive", "window"] as const;
const ALL = [...COHERENT, "not", "not", "xor", "strict"] as const;

/** Trees over the units u0, u1 …, with shared gates and repeated inputs. */
export function trees({ isCoherent }: { isCoherent: boolean }) {
  const recipe = fc.record({
    kind: fc.constantFrom(...(isCoherent ? COHERENT : ALL)),
    picks: fc.array(fc.noBias(fc.nat(1000)), { minLength: 2, maxLength: 5 }),
    k: fc.nat(60),
    width: fc.nat(60),
    circular: fc.boolean(),
  });
  return fc
    .record({
      probabilities: fc.array(anyProbability, { minLength: 2, maxLength: 9, size: "max" }),
      recipes: fc.array(recipe, { minLength: 1, maxLength: 9, size: "max" }),
    })
    .map(({ probabilities, recipes }) => {
      const components = unitsWith(probabilities);
      const gates = recipes.map(({ kind, picks, circular, ...sizes }, index): Gate => {
        const of = picks.map((pick) =>
          pick % 5 < 2 && index > 0
            ? `g${index - 1 - ((pick >> 3) % Math.min(index, 4))}`
            : `u${(pick >> 3) % components.length}`,
        );
        const width = 1 + (sizes.width % of.length);
        const k = 1 + (sizes.k % of.length);
        if (kind === "not") return { gate: kind, of: of.slice(0, 1) };
        if (kind === "atLeast") return { gate: kind, k, of };
        if (kind === "window") return { gate: kind, k: Math.min(k, width), width, circular, of };
        if (kind === "consecutive" || kind === "strict")
          return { gate: "consecutive", k, circular, strict: kind === "strict", of };
        return { gate: kind, of };
      });
      const named = Object.fromEntries(gates.map((gate, index) => [`g${index}`, gate]));
      return { probabilities, model: modelOf(components, gates[gates.length - 1], { gates: named }) };
    });
}
