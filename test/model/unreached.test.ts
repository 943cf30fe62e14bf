import { describe, expect, it } from "vitest";
import { unreliability } from "../../src/analysis/measures.js";
import { compileModel } from "../../src/model/compile.js";
import { unreachedNames } from "../../src/model/unreached.js";

const life = { family: "exponential", rate: 0.01 };
const repair = { family: "exponential", rate: 1 };

const modelWith = (pump, gearbox, rest = {}) => ({
  format: 1,
  components: [
    { name: "pump", count: 5, life, ...pump },
    { name: "gearbox", life, ...gearbox },
  ],
  failsWhen: { gate: "and", of: ["pump"] },
  ...rest,
});
const some = { failsWhen: { gate: "and", of: ["pump[2]", "gearbox"] } };

describe("components that failsWhen never reaches", () => {
  it.each([
    ["in no gate", modelWith({}, {}), ["gearbox"]],
    [
      "only in a gate that is not used",
      modelWith({}, {}, { gates: { idle: { gate: "or", of: ["gearbox"] } } }),
      ["gearbox"],
    ],
    ["with uncovered faults", modelWith({}, { coverage: 0.9 }), []],
    ["that share a crew", modelWith({ repair }, { repair }, { crews: { count: 5 } }), []],
    ["with a crew each", modelWith({ repair }, { repair }, { crews: { count: 6 } }), ["gearbox"]],
    ["with a crew that no other needs", modelWith({}, { count: 2, repair }, { crews: { count: 1 } }), ["gearbox"]],
    ["as part of a group", modelWith({}, {}, some), ["pump[1]", "pump[3] to pump[5]"]],
    ["that load the others", modelWith({ load: { on: "groupFailures", factors: [1, 2] } }, {}, some), []],
    ["that disable another", modelWith({}, {}, { dependencies: [{ trigger: "gearbox", disables: ["pump"] }] }), []],
    [
      "that are only disabled",
      modelWith({}, {}, { dependencies: [{ trigger: "pump[1]", disables: ["gearbox"] }] }),
      ["gearbox"],
    ],
    ["with a common cause", modelWith({}, {}, { commonCauses: [{ of: ["pump", "gearbox"], beta: 0.1 }] }), []],
    ["that are spares", modelWith({ active: 2 }, {}, some), []],
  ])("are told from those %s", (_, model, names) => {
    expect(unreachedNames(compileModel(model))).toEqual(names);
  });

  it.each(["exact", "crude"])("are named in the warnings of the method %s", async (method) => {
    const { warnings } = await unreliability(modelWith({}, {}), { time: 200, method, seed: 1, threads: 1 });
    expect(warnings).toEqual([expect.stringContaining("never reaches gearbox")]);
  });
});
