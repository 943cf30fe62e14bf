import { expect, test } from "vitest";
import { solveExactly } from "../../src/analysis/solve-exactly.js";
import { runJob } from "../../src/core/job.js";
import { solveMarkov } from "../../src/exact/markov/solve.js";
import { solveSubsystems } from "../../src/exact/subsystems.js";
import { Random } from "../../src/math/random.js";
import { compileModel } from "../../src/model/compile.js";
import { splitInSeries, splitModel } from "../../src/model/subsystems/index.js";
import { expectClose, rate } from "./markov/support.js";

const ask = (solve, subject, measure, times = undefined, more = {}) =>
  runJob("test", {}, (job) => solve(subject, { measure, times, onlyIfQuick: false, job, ...more }));

/** Small groups with all manner of couplings, under a random tree in which a few inputs are shared. */
function randomModel(seed) {
  const random = new Random(seed, "model");
  const chance = (share) => random.uniform() < share;
  const pick = (choices) => choices[random.below(choices.length)];
  const repaired = pick([0, 0.4, 1]);
  const components = Array.from({ length: 4 }, (_, i) => ({
    name: `g${i}`,
    count: 2,
    life: rate(pick([0.3, 1])),
    ...(chance(repaired) && { repair: rate(2) }),
    ...pick([{}, {}, { active: 1, dormancy: pick([0.5, 1]) }, { load: { on: "groupFailures", factors: [1, 3] } }]),
    ...(chance(0.05) && { coverage: 0.9 }),
  }));
  const gates = {};
  const open = components.flatMap(({ name }) => (chance(0.9) ? [`${name}[1]`, `${name}[2]`] : [`${name}[1]`]));
  const all = [...open];
  while (open.length > 1) {
    const of = open.splice(0, Math.min(open.length, pick([2, 2, 2, 2, 3])));
    if (chance(0.12)) of.push(pick(all));
    const name = `gate${all.length}`;
    const dynamic = new Set(of).size === of.length && chance(0.15) && pick(["spare", "priorityAnd", "priorityOr"]);
    const gate =
      dynamic || (open.length === 0 && chance(0.6) ? "or" : pick(["and", "and", "or", "or", "atLeast", "xor"]));
    gates[name] = { gate, of, ...(gate === "atLeast" && { k: 2 }) };
    open.push(name);
    all.push(name);
  }
  const rest = pick([
    {},
    { crews: { count: 1, order: "listed" } },
    { whileDown: "suspend" },
    { commonCauses: [{ of: ["g1"], beta: 0.2 }] },
    { dependencies: [{ trigger: pick(["g0[2]", "g3[2]"]), disables: ["g1[1]"], probability: pick([1, 0.4]) }] },
    { restrictions: [{ rule: pick(["sequence", "mutex"]), of: ["g2[1]", pick(["g2[2]", "g3[2]"])] }] },
    { inspections: [{ of: ["g0", "g1[2]"], every: rate(1.5), renews: true }] },
  ]);
  return compileModel({ format: 1, components, gates, failsWhen: { gate: "or", of: open }, ...rest });
}

test.each([
  ["unreliability", [0.01, 0.7]],
  ["mttf", undefined],
  ["unavailability", [0.01, 0.7]],
  ["unavailability", undefined],
  ["mtbf", undefined],
])("subsystems solved apart give the %s at %j of the whole chain", async (measure, times) => {
  let compared = 0;
  for (let seed = 0; compared < 16; seed++) {
    const model = randomModel(seed);
    const split = splitModel(model, measure === "unreliability" || measure === "mttf");
    if (!split?.subsystems.length) continue;
    const whole = await ask(solveMarkov, model, measure, times);
    expectClose((await ask(solveSubsystems, split, measure, times)).values, whole.values, 1e-8);
    compared++;
  }
});

test("the survival of subsystems in series multiplies to the system's", async () => {
  let divided = 0;
  for (let seed = 100; seed < 140; seed++) {
    const model = randomModel(seed);
    const subsystems = splitInSeries(model, true);
    if (subsystems[0].model === model) continue;
    const survival = async (part) => 1 - (await ask(solveMarkov, part, "unreliability", [0.3])).values[0];
    let product = 1;
    for (const { model, copies } of subsystems) product *= (await survival(model)) ** copies;
    expectClose(product, await survival(model), 1e-9);
    divided++;
  }
  expect(divided).toBeGreaterThan(5);
});

const [failure, repair] = [1e-4, 0.1];
const mirrors = (pairs, gate) =>
  compileModel({
    format: 1,
    components: [{ name: "disk", count: 2 * pairs, life: rate(failure), repair: rate(repair) }],
    failsWhen: {
      gate,
      of: Array.from({ length: pairs }, (_, i) => ({ gate: "and", of: [`disk[${2 * i + 1}]`, `disk[${2 * i + 2}]`] })),
    },
  });

test("a thousand like pairs are solved once, and their reliability keeps its digits", async () => {
  const [sum, product] = [3 * failure + repair, 2 * failure ** 2];
  const fast = (sum + Math.sqrt(sum ** 2 - 4 * product)) / 2;
  const slow = product / fast;
  const survival = (fast * Math.exp(-slow * 3e5)) / (fast - slow);
  const answer = await ask(solveExactly, mirrors(1000, "or"), "unreliability", [3e5]);
  expectClose(answer.complements, [survival ** 1000], 1e-8);
  expect(answer.solver).toMatch(/^a Markov chain of 3 states under/);
});

test("repaired subsystems in parallel are not taken apart for a first failure", () => {
  expect(splitModel(mirrors(3, "and"), true)).toBeUndefined();
});

test("a subsystem that is no Markov chain is refused by name", async () => {
  const { source } = mirrors(3, "or");
  const model = { ...source, components: [{ ...source.components[0], repair: { family: "fixed", value: 8 } }] };
  expect((await ask(solveExactly, compileModel(model), "mttf")).obstacles).toContain(
    "the repair time of disk is fixed",
  );
});
