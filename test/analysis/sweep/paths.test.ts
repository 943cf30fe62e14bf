import { describe, expect, it } from "vitest";
import { varying } from "../../../src/analysis/sweep/paths.js";

const MODEL = {
  format: 1,
  components: [
    { name: "pump", count: 3, life: { family: "exponential", rate: 1 }, load: { factors: [1, 2] } },
    { name: "pump.b", probability: 0.1 },
    { name: "crews", count: 2, probability: 0.2 },
  ],
  failsWhen: { gate: "or", of: ["lost", { gate: "atLeast", k: 2, of: ["pump"] }] },
  gates: { lost: { gate: "atLeast", k: 1, of: ["crews"] } },
  crews: { count: 1, order: "fifo" },
};

const set = (point: Record<string, unknown>) => varying(MODEL, [point], Object.keys(point))(point) as typeof MODEL;

describe("paths into a model", () => {
  it("set what they name in a copy, and nothing else", () => {
    const before = structuredClone(MODEL);
    const expected = structuredClone(MODEL);
    Object.assign(expected.components[0], { life: { family: "fixed", value: 5 }, load: { factors: [1, 9] } });
    expected.components[1].probability = 0.5;
    expected.components[2].count = 7;
    expected.failsWhen.of[1] = { gate: "atLeast", k: 3, of: ["pump"] };
    expected.gates.lost.k = 2;
    expected.crews.order = "risk";
    const point = {
      "pump.life": { family: "fixed", value: 5 },
      "pump.load.factors[1]": 9,
      "pump.b.probability": 0.5,
      "components[2].count": 7,
      "failsWhen.of[1].k": 3,
      "gates.lost.k": 2,
      "crews.order": "risk",
    };
    expect(set(point)).toEqual(expected);
    expect(MODEL).toEqual(before);
  });

  it.each<[Record<string, unknown>, string]>([
    [{ "pump.life.mean": 1 }, "matches nothing in the model: pump.life has family, rate"],
    [{ "pumps.count": 1 }, "it has pump, pump.b, crews, format"],
    [{ "pump.load.factors[2]": 1 }, "pump.load.factors has [0], [1]"],
    [{ "pump.count.x": 1 }, "pump.count has no parts"],
    [{ "pump.constructor": 1 }, "matches nothing"],
    [{ "": 1 }, "matches nothing"],
    [{ "crews.count": 1 }, "matches two parts of the model"],
    [{ "pump.count": "many" }, 'pump.count is 3 in the model, so it cannot be "many"'],
    [{ "pump.count": 1, "components[0].count": 2 }, "set the same part"],
    [{ "pump.life": {}, "pump.life.rate": 2 }, "set the same part"],
  ])("refuse %j", (point, message) => {
    expect(() => set(point)).toThrow(message);
  });
});
