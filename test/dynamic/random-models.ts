import { InputError } from "../../src/core/errors.js";
import { Random } from "../../src/math/random.js";
import { compileModel } from "../../src/model/compile.js";

export const rate = (value) => ({ family: "exponential", rate: value });
export const erlang = (shape, mean) => ({ family: "gamma", shape, scale: mean / shape });

/**
 * A small model with gates that remember, dependencies, restrictions, common causes and random inspections, which a
 * Markov chain can solve. Its parts are often alike, so that it has symmetries. With `timed`, it may also have
 * inspections and replacements at fixed times.
 */
export function randomDynamicModel(seed, { rarity = 0.4, timed = false } = {}) {
  for (let attempt = 0; ; attempt++) {
    const model = draft(new Random(seed, `dynamic ${attempt}`), rarity, timed);
    try {
      compileModel(model);
      return model;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

function draft(random, rarity, timed) {
  const chance = (share) => random.uniform() < share;
  const pick = (choices) => choices[random.below(choices.length)];
  const some = (choices, count) =>
    choices
      .map((choice) => [random.uniform(), choice])
      .sort(([a], [b]) => a - b)
      .slice(0, count)
      .map(([, choice]) => choice);
  const upkeep = pick(["none", "none", "repair", "repair", "renewal"]);

  const components = [2, 2, pick([1, 1, 2])].map((count, index) => {
    const name = "abc"[index];
    if (index === 2 && chance(0.15)) return { name, count, probability: pick([0, 0.3]) };
    const speed = rarity * pick([1, 1, 2]);
    return {
      name,
      count,
      life: chance(0.2) ? erlang(2, 1 / speed) : rate(speed),
      dormancy: pick([0, 0.5, 1]),
      ...(upkeep === "repair" && chance(0.85) && { repair: chance(0.15) ? erlang(2, 1) : rate(pick([1, 2])) }),
      ...(chance(0.08) && { coverage: 0.8 }),
      ...(count > 1 && chance(0.08) && { active: 1, ...(chance(0.4) && { switchover: rate(4) }) }),
      ...(chance(0.06) && { load: { on: "groupFailures", factors: [1, 3] } }),
      ...(timed && chance(0.3) && { replacement: { every: 0.7, ...(chance(0.5) && { takes: rate(5) }) } }),
    };
  });
  const units = components.flatMap(({ name, count }) => Array.from({ length: count }, (_, i) => `${name}[${i + 1}]`));
  const gateOver = (of) => {
    const gate = pick(["and", "or", "priorityAnd", "priorityOr", "spare", "spare"]);
    return { gate, ...(gate === "spare" && chance(upkeep === "renewal" ? 0.8 : 0.3) && { switchesBack: true }), of };
  };
  const tree = (depth) =>
    gateOver(some(units, 2 + random.below(2)).map((unit) => (depth > 0 && chance(0.35) ? tree(depth - 1) : unit)));
  // The same with the first and second of each group exchanged.
  const twin = (part) =>
    JSON.parse(JSON.stringify(part).replace(/([ab])\[([12])\]/g, (_, name, i) => `${name}[${3 - i}]`));
  const hasTwins = chance(0.6);
  const half = ["a[1]", "b[1]", "c[1]"];
  const branch = chance(0.3)
    ? gateOver([pick(half), gateOver(some(half, 2))])
    : gateOver(some(half, 2 + random.below(2)));
  const gates = hasTwins ? { left: branch, right: twin(branch) } : { left: tree(1), right: tree(1) };
  const doubled = (part) => (hasTwins && chance(0.8) ? [part, twin(part)] : [part]);
  const inputs = [...units, "left", "right"];
  const mortal = components.filter(({ life }) => life).map(({ name }) => name);
  const repaired = components.filter(({ repair }) => repair).map(({ name }) => name);
  const every = timed ? 0.9 : pick([rate(1), erlang(2, 1)]);
  const inspections = [];
  if (upkeep === "renewal") {
    inspections.push({ of: chance(0.7) ? mortal : some(mortal, 2), every, renews: true, detects: pick([1, 1, 0.7]) });
    const worn = components.find(({ life }) => life?.shape);
    if (worn && chance(0.3)) worn.wearShowsAfter = 2;
  } else if (repaired.length > 0 && chance(0.4)) {
    inspections.push({ of: some(repaired, 1), every, detects: pick([1, 0.7]), stagger: timed && chance(0.5) });
  }
  const dependency = () => ({
    trigger: pick(inputs),
    disables: some(units, 1 + random.below(2)),
    probability: pick([1, 1, 0.4]),
  });
  const cause = pick([
    { of: ["a"], beta: 0.3 },
    { of: ["c"], mgl: [0.4] },
    { of: ["a", "b"], alpha: [0.6, 0.2, 0.1, 0.1] },
    { of: ["a[1]", "b[1]"], beta: 0.5 },
  ]);
  return {
    format: 1,
    components,
    gates,
    failsWhen: chance(0.2)
      ? gateOver(["left", "right"])
      : { gate: pick(["and", "and", "or"]), of: ["left", "right", ...(chance(0.3) ? ["c"] : [])] },
    inspections,
    commonCauses: chance(0.4) ? [cause] : [],
    dependencies: chance(0.45) ? doubled(dependency()) : [],
    restrictions: chance(0.25) ? doubled({ rule: pick(["sequence", "mutex"]), of: some(inputs, 2) }) : [],
    ...(chance(0.3) && { crews: { count: pick([1, 2]), order: pick(["fifo", "listed", "risk"]) } }),
    whileDown: pick(["continue", "continue", "suspend"]),
  };
}
