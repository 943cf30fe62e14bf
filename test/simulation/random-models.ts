import { Random } from "../../src/math/random.js";

const exponential = (rate) => ({ family: "exponential", rate });

/**
 * A small model with every feature of the format, which a Markov chain can solve. Failure rates are about `rarity`
 * times repair rates, and spread over `decades`.
 */
export function randomMarkovModel(seed, { rarity = 0.3, decades = 1, allRepaired = false } = {}) {
  const random = new Random(seed, "model");
  const chance = (share) => random.uniform() < share;
  const pick = (choices) => choices[random.below(choices.length)];
  const around = (middle, spread) => middle * 10 ** (spread * (random.uniform() - 0.5));

  const components = [];
  for (let units = 0; units < 4; units += components.at(-1).count) {
    const count = 1 + random.below(3);
    const component = { name: "abcd"[components.length], count };
    components.push(component);
    if (!allRepaired && chance(0.08)) {
      component.probability = Math.min(0.5, around(rarity, 1));
      continue;
    }
    component.life = exponential(around(rarity, decades));
    if (allRepaired || chance(0.8)) component.repair = exponential(around(1, decades));
    if (count > 1 && chance(0.4)) {
      component.active = 1 + random.below(count - 1);
      if (chance(0.5)) component.dormancy = pick([0.1, 0.5, 1]);
      if (chance(0.5)) component.switchover = exponential(around(10 / Math.sqrt(rarity), 2));
    }
    if (chance(0.15)) component.coverage = 1 - Math.min(0.5, around(rarity ** 1.5, 2));
    if (count > 1 && chance(0.35)) {
      const on = pick(["precedingRun", "groupFailures"]);
      component.load = {
        on,
        factors: [1, around(3, 1), around(6, 1)],
        ...(on === "precedingRun" && { circular: chance(0.5) }),
      };
    }
  }

  const units = components.flatMap(({ name, count }) => Array.from({ length: count }, (_, i) => `${name}[${i + 1}]`));
  const some = (count) =>
    units
      .map((unit) => [random.uniform(), unit])
      .sort(([a], [b]) => a - b)
      .slice(0, count)
      .map(([, unit]) => unit);
  const cut = () => {
    const k = 2 + random.below(2);
    return pick([
      { gate: "and", of: some(k) },
      { gate: "and", of: [{ gate: "or", of: some(2) }, ...some(k)] },
      { gate: "atLeast", k: k + 1, of: units },
      { gate: "consecutive", k, circular: chance(0.5), of: units },
      { gate: "window", k: 3, width: 4, circular: chance(0.5), of: units },
    ]);
  };
  return {
    format: 1,
    components,
    failsWhen: { gate: "or", of: Array.from({ length: 1 + random.below(2) }, cut) },
    ...(chance(0.65) && { crews: { count: pick([1, 1, 2]), order: pick(["fifo", "listed", "risk"]) } }),
    whileDown: pick(["continue", "suspend"]),
  };
}

/** How many standard errors an estimate lies from the truth. */
export function deviations({ value, lower, upper }, truth) {
  return (value - truth) / ((upper - lower) / (2 * 1.96));
}
