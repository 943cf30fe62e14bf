import { expect, test } from "vitest";
import { unavailability } from "../../src/analysis/measures.js";
import { runJob } from "../../src/core/job.js";
import { drawnTree } from "../../src/exact/drawn-tree.js";
import { Random } from "../../src/math/random.js";
import { compileModel } from "../../src/model/compile.js";
import { and, atLeast, or } from "../../src/model/gates.js";
import { parameter } from "../../src/model/parameters/index.js";
import { Parameters } from "../../src/model/parameters/parameters.js";
import { system } from "../../src/model/system.js";
import { expectClose } from "./enumeration.js";

const rate = parameter("rate", { deviate: "lognormal", mean: 0.01, errorFactor: 3 });
const life = { family: "exponential", rate };
const modelOf = (...components) =>
  system({
    components,
    failsWhen: or([
      atLeast(
        2,
        components.map(({ name }) => name),
      ),
      and([components[0].name]),
    ]),
  });

async function prepare(model, question) {
  const parameters = new Parameters(model);
  const next = await runJob("test", {}, (job) =>
    drawnTree(compileModel(model), parameters, { measure: "unavailability", ...question, job }),
  );
  return { parameters, next };
}

test("each draw has the answer of the model that is compiled from it", async () => {
  const model = modelOf(
    { name: "plain", count: 3, life },
    { name: "repaired", life, repair: { family: "exponential", mean: { deviate: "uniform", lower: 5, upper: 9 } } },
    {
      name: "ageing",
      life: { family: "weibull", shape: { deviate: "gamma", shape: 10, scale: 0.1 }, scale: 90 },
      age: 5,
    },
    { name: "tested", probability: { op: "periodicTest", of: [rate, 7, 3, { op: "time" }] } },
    { name: "mostly off", probability: { deviate: "normal", mean: 0, sd: 0.2 } },
    { name: "off", probability: 0 },
    { name: "sure", life: { family: "exponential", rate: 0.002 } },
  );
  const { parameters, next } = await prepare(model, { times: [20] });
  const random = new Random(1);
  for (let draw = 0; draw < 10; draw++) {
    parameters.draw(random);
    const { down, up } = next();
    expectClose(down, (await unavailability(parameters.model(20), { time: 20, method: "exact" })).value);
    expectClose(down + up, 1);
  }
});

test("the mean over time of a tested unit has its closed form in each draw", async () => {
  const probability = { op: "periodicTest", of: [rate, 10, 10, { op: "time" }] };
  const { parameters, next } = await prepare(system({ components: [{ name: "a", probability }], failsWhen: "a" }), {
    times: [50],
    average: true,
  });
  const random = new Random(1);
  for (let draw = 0; draw < 5; draw++) {
    parameters.draw(random);
    const exposure = 10 * parameters.deviate(0);
    expectClose(next().down, 1 + Math.expm1(-exposure) / exposure, 1e-7);
  }
});

test("units that depend on each other are left to the general solvers", async () => {
  expect((await prepare(modelOf({ name: "a", count: 3, active: 2, life }), { times: [20] })).next).toBeUndefined();
});
