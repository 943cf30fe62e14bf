import { atLeast, exponential, functionsOf, or, system } from "../../src/index.js";

export const fleet = (count, k, life, repair, crews, rest = {}) =>
  system({
    components: [{ name: "unit", count, life, repair, ...rest }],
    failsWhen: atLeast(k, ["unit"]),
    ...(crews && { crews: { count: crews } }),
  });

/** Sets of three in series, which fail at two down, with lives up to a thousand times apart. */
export function plant(sets, lifeOf, rest = {}) {
  const components = Array.from({ length: sets }, (_, i) => ({
    name: `set${i}`,
    count: 3,
    life: lifeOf(1e5 * 10 ** ((i * 0.37) % 3)),
    repair: exponential({ mean: 8 }),
    ...rest,
  }));
  return system({ components, failsWhen: or(components.map(({ name }) => atLeast(2, [name]))) });
}

/** With exponential repairs, the long run depends on each life only through its mean. */
export const withExponentialLives = (model) => ({
  ...model,
  components: model.components.map((component) => ({
    ...component,
    life: exponential({ mean: functionsOf(component.life).mean }),
  })),
});
