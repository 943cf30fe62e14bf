import { expect, vi } from "vitest";
import { MethodError } from "../../src/core/errors.js";
import { LabelledGraph } from "../../src/exact/markov/generation/labelled-graph.js";
import { Relevance } from "../../src/exact/markov/generation/relevance.js";
import { compileModel } from "../../src/model/compile.js";
import { Engine } from "../../src/simulation/engine/engine.js";
import { answer } from "../exact/markov/support.js";
import { randomDynamicModel } from "./random-models.js";

const statesOf = ({ solver }) => Number(/\d+/.exec(solver));

async function answerIfAny(model, measure, times) {
  try {
    return await answer(model, measure, times);
  } catch (error) {
    if (error instanceof MethodError) return undefined;
    throw error;
  }
}

/** From a chain that names every unit, and merges no states. */
async function plainAnswer(model, measure, times) {
  const units = model.components.flatMap(({ name, count }) =>
    Array.from({ length: count }, (_, i) => `${name}[${i + 1}]`),
  );
  const marks = units.map((trigger) => ({ trigger, disables: ["nothing"] }));
  const components = [...model.components, { name: "nothing", probability: 0 }];
  const spies = [
    vi.spyOn(Relevance, "appliesTo").mockReturnValue(false),
    vi.spyOn(LabelledGraph.prototype, "likeParts").mockReturnValue([]),
  ];
  try {
    return await answer({ ...model, components, dependencies: [...model.dependencies, ...marks] }, measure, times);
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

/** Returns how many of the chains were made smaller. */
export async function expectReductionsToChangeNothing(seeds) {
  let smaller = 0;
  for (const seed of seeds) {
    const model = randomDynamicModel(seed);
    const measure = seed % 2 ? "unreliability" : "unavailability";
    const reduced = await answerIfAny(model, measure, [2]);
    if (!reduced) continue;
    const plain = await plainAnswer(model, measure, [2]);
    expect(Math.abs(reduced.values[0] - plain.values[0]), `seed ${seed}: ${JSON.stringify(model)}`).toBeLessThan(1e-9);
    smaller += +(statesOf(reduced) < statesOf(plain));
  }
  return smaller;
}

/** The share of paths that are down at a time. */
export function simulatedUnavailability(model, time, paths) {
  const engine = new Engine(compileModel(model));
  engine.reseed(1, "paths");
  let down = 0;
  for (let path = 0; path < paths; path++) {
    engine.reset();
    engine.hazards.drawAllLives();
    for (const { first, end, spec } of engine.state.groups) {
      for (let unit = first; unit < end; unit++)
        if (engine.random.uniform() < spec.probability) engine.fail(unit, true);
    }
    engine.runUntil(time);
    down += +engine.state.isDown;
  }
  return down / paths;
}

export function expectWithinError(share, truth, paths, label) {
  const error = Math.sqrt((truth * (1 - truth)) / paths);
  expect(Math.abs(share - truth), label).toBeLessThanOrEqual(4.5 * error + (truth > 0 ? 3 / paths : 0));
}

/** Returns how many models were compared. */
export async function expectEngineToMatchChains(seeds, paths) {
  let compared = 0;
  for (const seed of seeds) {
    const model = randomDynamicModel(seed);
    const exact = await answerIfAny(model, "unavailability", [3]);
    if (!exact) continue;
    expectWithinError(
      simulatedUnavailability(model, 3, paths),
      exact.values[0],
      paths,
      `seed ${seed}: ${JSON.stringify(model)}`,
    );
    compared++;
  }
  return compared;
}

export const seeds = (first, count) => Array.from({ length: count }, (_, i) => first + i);
