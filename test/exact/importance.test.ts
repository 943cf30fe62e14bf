import fc from "fast-check";
import { expect, test } from "vitest";
import { summaryOf } from "../../src/display/displayable.js";
import { exponential } from "../../src/distributions/index.js";
import { importance } from "../../src/exact/index.js";
import { readModel } from "../../src/formats/model-file.js";
import { and, or, xor } from "../../src/model/gates.js";
import { enumerate, expectClose, minimalStates, modelOf, SEEDED, trees, truthTable, unitsWith } from "./enumeration.js";

test.each([true, false])("every measure agrees with enumeration (coherent: %s)", async (isCoherent) => {
  const property = fc.asyncProperty(trees({ isCoherent }), async ({ model, probabilities }) => {
    const isDown = truthTable(model);
    const total = enumerate(probabilities, (state) => isDown[state]);
    if (total === 0) {
      await expect(importance(model)).rejects.toThrow(/which is 0/);
      return;
    }
    const cuts = minimalStates(isDown);
    for (const row of await importance(model)) {
      const unit = Number(row.unit.slice(1));
      const bit = 1 << unit;
      const helps = enumerate(probabilities, (state) => isDown[state | bit] && !isDown[state & ~bit]);
      const hinders = enumerate(probabilities, (state) => !isDown[state | bit] && isDown[state & ~bit]);
      expectClose(row.achievementWorth, enumerate(probabilities, (state) => isDown[state | bit]) / total);
      expectClose(row.reductionWorth, total / enumerate(probabilities, (state) => isDown[state & ~bit]));
      if (!isCoherent) {
        expect(Math.abs(row.birnbaum - (helps - hinders))).toBeLessThan(1e-12);
        continue;
      }
      expectClose(row.birnbaum, helps, 1e-10);
      expectClose(row.criticality, (helps * probabilities[unit]) / total, 1e-10);
      const share = enumerate(probabilities, (state) => cuts.some((cut) => cut & bit && (state & cut) === cut)) / total;
      expectClose(Number(row.fussellVesely), share);
    }
  });
  await fc.assert(property, SEEDED);
});

test("a unit in every cut set comes first, with an infinite reduction worth", async () => {
  const rows = await importance(modelOf(unitsWith([0.1, 0.2, 0.3]), and([or(["u0", "u1"]), "u2"])));
  expect(rows.map(({ unit }) => unit)).toEqual(["u2", "u1", "u0"]);
  expect(rows[0].reductionWorth).toBe(Infinity);
});

test("a tree that is not coherent has negative importances, and says why it has no Fussell-Vesely", async () => {
  const rows = await importance(modelOf(unitsWith([0.1, 0.8]), xor(["u0", "u1"])));
  expectClose(rows[1].birnbaum, -0.6);
  expect(rows[1].fussellVesely).toBeNull();
  expect(summaryOf(rows)).toContain("not coherent");
});

test("units with lives are taken at a time, or in the long run if they are repaired", async () => {
  const pump = { name: "pump", count: 2, life: exponential({ rate: 1 }) };
  const repaired = modelOf([{ ...pump, repair: exponential({ rate: 9 }) }], and(["pump"]));
  expectClose((await importance(repaired))[0].birnbaum, 0.1);
  expectClose((await importance(modelOf([pump], and(["pump"])), { time: 2 }))[0].birnbaum, 1 - Math.exp(-2));
  await expect(importance(modelOf([pump], and(["pump"])))).rejects.toThrow(/needs a time/);
  await expect(importance({ ...repaired, crews: { count: 1 } })).rejects.toThrow(/wait for repair crews/);
  await expect(importance(repaired, { tim: 1 } as object)).rejects.toThrow(/no option "tim"/);
});

test("the cooling plant's grid has the importances that SCRAM 0.16.2 gives", async () => {
  const [grid] = await importance(await readModel("notebooks/models/cooling.xml"), { time: 720 });
  expect(grid.unit).toBe("grid");
  expectClose(grid.birnbaum, 0.0627305, 1e-5);
  expectClose(grid.criticality, 0.743743, 1e-5);
  expectClose(grid.achievementWorth, 21.2899, 1e-5);
  expectClose(grid.reductionWorth, 3.90233, 1e-5);
});
