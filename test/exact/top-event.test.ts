import fc from "fast-check";
import { expect, test } from "vitest";
import { and, atLeast, consecutive, not, or, withinWindow } from "../../src/model/gates.js";
import { answer, enumerate, expectClose, modelOf, SEEDED, solve, trees, truthTable } from "./enumeration.js";

test.each([true, false])("random trees agree with enumeration (coherent: %s)", async (isCoherent) => {
  const property = fc.asyncProperty(trees({ isCoherent }), async ({ model, probabilities }) => {
    const isDown = truthTable(model);
    const want = enumerate(probabilities, (state) => isDown[state]);
    expectClose(await solve(model), want);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 1500 });
});

test("a tiny chance of working keeps its digits under a negation", async () => {
  const model = modelOf([{ name: "u", count: 100, probability: 0.5 }], not(or(["u"])));
  expectClose(await solve(model), 2 ** -100);
});

test("a vote among 400 like units is the binomial tail", async () => {
  let [term, tail] = [0.99 ** 400, 0];
  for (let failed = 1; failed <= 400; failed++) {
    term *= ((401 - failed) / failed) * (0.01 / 0.99);
    if (failed >= 45) tail += term;
  }
  expect(tail).toBeLessThan(1e-30);
  expectClose(await solve(modelOf([{ name: "u", count: 400, probability: 0.01 }], atLeast(45, ["u"]))), tail);
});

test.each([false, true])(
  "a long window gate that is all failures agrees with the recursion (ring: %s)",
  async (circular) => {
    const components = [{ name: "u", count: 20_000, probability: 0.01 }];
    const byDiagram = await answer(
      modelOf(components, withinWindow(3, ["u"], { width: 3, circular })),
      "unreliability",
    );
    const byRecursion = await answer(modelOf(components, consecutive(3, ["u"], { circular })), "unreliability");
    expect(byDiagram.solver).toMatch(/^a decision diagram of \d+ nodes$/);
    expect(byRecursion.solver).toBe("the recursion for consecutive systems");
    expectClose(byDiagram.values[0], byRecursion.values[0]);
  },
);

test("a tree that defeats the first variable order is solved by another", async () => {
  // Taking the small inputs first puts every `a` before every `b`, for which the pairs need 2^40 nodes.
  const pairs = Array.from({ length: 40 }, (_, i) => and([`a[${i + 1}]`, `b[${i + 1}]`]));
  const components = ["a", "b"].map((name) => ({ name, count: 40, probability: 0.1 }));
  const model = modelOf(components, or([and(["a"]), or([and([or(["a"]), or(pairs)])])]));
  expectClose(await solve(model), 1 - 0.99 ** 40 + 0.09 ** 40);
});
