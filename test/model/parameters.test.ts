import { describe, expect, test } from "vitest";
import { summaryOf } from "../../src/display/displayable.js";
import { Random } from "../../src/math/random.js";
import { compileModel } from "../../src/model/compile.js";
import { periodicTest } from "../../src/model/parameters/built-ins.js";
import { parameter } from "../../src/model/parameters/index.js";
import { Parameters } from "../../src/model/parameters/parameters.js";
import { system } from "../../src/model/system.js";

const modelOf = (components, parameters = undefined) =>
  system({ components, parameters, failsWhen: { gate: "or", of: components.map(({ name }) => name) } });
const withMu = (mu, parameters = undefined) =>
  modelOf([{ name: "a", life: { family: "lognormal", mu, sigma: 1 } }], parameters);
const DRAWS = 20_000;

function drawsOf(model) {
  const parameters = new Parameters(model);
  const random = new Random(1);
  const columns = parameters.slots.map(() => []);
  for (let draw = 0; draw < DRAWS; draw++) {
    parameters.draw(random);
    for (const [i, slot] of parameters.slots.entries()) columns[i].push(parameters.valueAt(slot));
  }
  return { parameters, columns };
}

/** Within four standard errors. */
function expectMean(values, expected) {
  const mean = values.reduce((sum, x) => sum + x, 0) / values.length;
  const variance = values.reduce((sum, x) => sum + (x - mean) ** 2, 0) / values.length;
  expect(Math.abs(mean - expected)).toBeLessThan(4 * Math.sqrt(variance / values.length));
}

describe("deviates", () => {
  const sigma = Math.log(3) / 1.6448536269514722;
  test.each([
    [{ deviate: "lognormal", mean: 2, errorFactor: 3 }, 2, 4 * Math.expm1(sigma ** 2)],
    [{ deviate: "lognormal", median: 2 * Math.exp(-(sigma ** 2) / 2), errorFactor: 3 }, 2, 4 * Math.expm1(sigma ** 2)],
    [{ deviate: "lognormal", mu: 1, sigma: 0.5 }, Math.exp(1.125), Math.exp(2.25) * Math.expm1(0.25)],
    [{ deviate: "normal", mean: -1, sd: 2 }, -1, 4],
    [{ deviate: "uniform", lower: 1, upper: 4 }, 2.5, 0.75],
    [{ deviate: "gamma", shape: 0.5, scale: 3 }, 1.5, 4.5],
    [{ deviate: "beta", alpha: 2, beta: 6 }, 0.25, 12 / 576],
    [{ deviate: "beta", alpha: 0.001, beta: 0.003 }, 0.25, 0.1875 / 1.004],
    [{ deviate: "histogram", edges: [0, 1, 2, 4], weights: [1, 0, 3] }, 2.375, 1 / 12 + 7 - 2.375 ** 2],
    [{ deviate: "normal", mean: { deviate: "uniform", lower: 0, upper: 6 }, sd: 1 }, 3, 4],
  ])("%j stands at its mean, and is drawn with its mean and variance", (deviate, mean, variance) => {
    expect(compileModel(withMu(deviate)).groups[0].life.mu).toBeCloseTo(mean, 12);
    const [draws] = drawsOf(withMu(deviate)).columns;
    expectMean(draws, mean);
    expectMean(
      draws.map((x) => (x - mean) ** 2),
      variance,
    );
  });

  test("uses of one name share a draw, and deviates without a name do not", () => {
    const deviate = { deviate: "uniform", lower: 0, upper: 0.5 };
    const probabilities = [parameter("p", deviate), { op: "mul", of: [2, parameter("p")] }, deviate];
    const { parameters, columns } = drawsOf(
      modelOf(probabilities.map((probability, i) => ({ name: `u${i}`, probability }))),
    );
    expect(parameters.names).toEqual(["p", "u2"]);
    expect(columns[1].every((x, i) => x === 2 * columns[0][i])).toBe(true);
    expectMean(
      columns[0].map((x, i) => x * columns[2][i]),
      1 / 16,
    );
  });

  test("joint estimates stand where they are, and are drawn a row at a time", () => {
    const samples = [
      [6, 3],
      [9, 1],
    ];
    const fit = { deviate: "joint", estimates: { mu: 7, sigma: 2 }, samples };
    const [mu, sigma] = ["mu", "sigma"].map((part) => ({ parameter: "fit", part, is: fit }));
    const model = modelOf([{ name: "a", life: { family: "lognormal", mu, sigma } }]);
    expect(compileModel(model).groups[0].life).toEqual({ family: "lognormal", mu: 7, sigma: 2 });
    const { columns } = drawsOf(model);
    expect(new Set(columns[0].map((x, draw) => `${x} ${columns[1][draw]}`))).toEqual(new Set(["6 3", "9 1"]));
    expectMean(columns[0], 7.5);
  });

  test("a probability drawn out of range is moved to the bound, and counted", () => {
    const { parameters, columns } = drawsOf(
      modelOf([{ name: "a", probability: { deviate: "uniform", lower: 0, upper: 2 } }]),
    );
    expectMean(columns[0], 0.75);
    expect(parameters.drawsOutOfRange).toBe(columns[0].filter((x) => x === 1).length);
  });
});

describe("a model with expressions", () => {
  test("keeps them as data, and shows them", () => {
    const rate = parameter("rate", { deviate: "lognormal", mean: 2e-5, errorFactor: 3 });
    const model = modelOf([{ name: "pump", life: { family: "exponential", rate } }]);
    expect(model.components[0].life.rate).toEqual(rate);
    expect(compileModel(model).source.components[0].life.rate).toBe(2e-5);
    expect(summaryOf(model)).toMatch(/exponential\(rate rate\).*lognormal\(mean .*errorFactor 3/s);
  });

  test("gives no fixed number for a probability that changes with the time", () => {
    const model = modelOf([{ name: "a", probability: { op: "div", of: [{ op: "time" }, parameter("end")] } }], {
      end: 8,
    });
    const { groups, source, parameters } = compileModel(model);
    expect(() => groups[0].probability).toThrow(/"a" has a probability that changes with the time/);
    expect(compileModel(source).parameters.model(2).components[0].probability).toBe(0.25);
    expect(() => parameters.model(16)).toThrow('the probability of "a" at the time 16 must be from 0 to 1, got 2');
  });

  test("may have a long chain of parameters", () => {
    const chain = Array.from({ length: 10_000 }, (_, i) => [`p${i}`, { op: "add", of: [1, parameter(`p${i + 1}`)] }]);
    const model = withMu(parameter("p0"), { ...Object.fromEntries(chain), p10000: 0 });
    expect(compileModel(model).groups[0].life.mu).toBe(10_000);
  });

  const endless = { op: "neg", of: [] };
  endless.of.push(endless);
  test.each([
    [parameter("x"), {}, 'components[0].life.mu names the parameter "x", which is not defined'],
    [1, { x: parameter("y"), y: parameter("x") }, "parameters.x depends on itself"],
    [parameter("x", 2), { x: 3 }, 'components[0].life.mu.is defines the parameter "x" otherwise than parameters.x'],
    [{ op: "pow", of: [1] }, {}, "components[0].life.mu: pow takes 2 arguments, got 1"],
    [{ op: "log", of: [-1] }, {}, "components[0].life.mu must be a number, got NaN"],
    [{ op: "time" }, {}, "components[0].life.mu depends on the time, as only a probability may"],
    [{ deviate: "normal", mean: 1 }, {}, "components[0].life.mu.sd must be a number"],
    [{ deviate: "normal", mean: 1, sigma: 1 }, {}, 'has an unknown key "sigma"; its keys are deviate, mean, sd'],
    [
      parameter("x"),
      { x: { deviate: "lognormal", mean: 1, errorFactor: 0.5 } },
      "parameters.x.errorFactor must be at least 1",
    ],
    [parameter("x"), { x: { deviate: "joint", estimates: { a: 1 }, samples: [[1]] } }, "mu.part must be one of a"],
    [1, { x: { deviate: "joint", estimates: { a: 1 }, samples: [[1, 2]] } }, "samples[0] must be a list of 1"],
    [endless, {}, "nests expressions more than 200 deep"],
  ])("is refused with the place and the cause: %#", (mu, parameters, complaint) => {
    expect(() => withMu(mu, parameters)).toThrow(complaint);
  });
});

test.each([0.05, 0.004, 0.001, 0])(
  "a periodic test with repair rate %f agrees with its chain, stepped through",
  (mu) => {
    const [rate, interval, first, step] = [0.004, 100, 30, 0.01];
    let [up, hidden, inRepair] = [1, 0, 0];
    for (let tick = 1; tick <= 37_500; tick++) {
      const [failing, repaired] = [up * rate * step, inRepair * mu * step];
      [up, hidden, inRepair] = [up - failing + repaired, hidden + failing, inRepair - repaired];
      if (tick % 10_000 === 3000) [hidden, inRepair] = [0, inRepair + hidden];
    }
    expect(periodicTest([rate, mu, interval, first, 375])).toBeCloseTo(hidden + inRepair, 4);
  },
);
