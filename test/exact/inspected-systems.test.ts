import { expect, test } from "vitest";
import { runJob } from "../../src/core/job.js";
import { solveIndependent } from "../../src/exact/independent.js";
import { solveMarkov } from "../../src/exact/markov/solve.js";
import { solveRenewed } from "../../src/exact/renewed.js";
import { solveSubsystems } from "../../src/exact/subsystems.js";
import { compileModel } from "../../src/model/compile.js";
import { unsplit } from "../../src/model/subsystems/index.js";
import { expectClose, rate } from "./markov/support.js";

const byJumps = (model, question) => solveSubsystems(unsplit(model), question);
async function ask(solve, model, measure, times = undefined, average = false) {
  const compiled = compileModel({ format: 1, ...model });
  return (await runJob("test", {}, (job) => solve(compiled, { measure, times, average, onlyIfQuick: true, job })))
    ?.values;
}

const voting = (unit, inspection, rest = {}) => ({
  components: [{ name: "unit", count: 3, ...unit }],
  inspections: [{ of: ["unit"], ...inspection }],
  failsWhen: { gate: "atLeast", k: 2, of: ["unit"] },
  ...rest,
});

// These come from a separate solver.
test.each([
  ["unavailability", [20000], true, 0.00138445168261],
  ["unavailability", undefined, false, 0.00149207384769],
  ["unreliability", [20000], false, 0.0254162856611],
])("tested units with a common cause have the %s of reference %#", async (measure, times, average, value) => {
  const cause = { commonCauses: [{ of: ["unit"], beta: 0.05 }] };
  const model = voting({ life: rate(1e-5), repair: rate(0.125) }, { every: 2190, first: 500, detects: 0.8 }, cause);
  expectClose(await ask(byJumps, model, measure, times, average), [value], 1e-8);
});

test.each([[[1e-4, 0.2, 0.3, 7.77, 40]], [undefined]])(
  "a chain that jumps agrees with its independent units at %j",
  async (times) => {
    const model = voting(
      { life: rate(1e-7), repair: rate(4) },
      { every: 0.3, first: 0.2, stagger: true, detects: 0.6 },
    );
    expectClose(
      await ask(byJumps, model, "unavailability", times),
      await ask(solveIndependent, model, "unavailability", times),
      1e-7,
    );
  },
);

test.each([
  ["unreliability", [1e-3, 2.5, 300]],
  ["unavailability", [1e-3, 2.5, 300]],
  ["unavailability", undefined],
  ["mttf", undefined],
])("a system that starts over has the %s at %j of its chain", async (measure, times) => {
  const unit = { life: { family: "gamma", shape: 2, scale: 1e4 } };
  for (const [every, solve] of [
    [{ family: "gamma", shape: 3, scale: 0.4 }, solveMarkov],
    [0.7, byJumps],
  ]) {
    const model = voting(unit, { every, renews: true });
    expectClose(await ask(solveRenewed, model, measure, times), await ask(solve, model, measure, times), 1e-7);
  }
});

test("a system that starts over has the MTBF of its chain, and one that starts otherwise is passed over", async () => {
  const model = voting({ life: rate(0.4) }, { every: rate(1), renews: true });
  expectClose(await ask(solveRenewed, model, "mtbf"), await ask(solveMarkov, model, "mtbf"), 1e-8);
  expect(
    await ask(solveRenewed, voting({ life: rate(1) }, { every: 2, first: 1, renews: true }), "mttf"),
  ).toBeUndefined();
});

test("a slow leak beside a likely failure at the start is not taken for a system that never fails", async () => {
  const { components, inspections, failsWhen } = voting({ life: rate(1e-9) }, { every: 1, renews: true });
  const model = {
    components: [...components, { name: "flaw", probability: 0.5 }],
    inspections,
    failsWhen: { gate: "or", of: ["flaw", failsWhen] },
  };
  expectClose(await ask(byJumps, model, "mttf"), [0.5 / 3e-18], 1e-7);
});
