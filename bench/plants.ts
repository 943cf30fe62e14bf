import { atLeast, type Component, type Distribution, exponential, type Model, or, system } from "meantime";

/** Like units, of which `k` down are a failure. */
export function fleet(
  count: number,
  k: number,
  life: Distribution,
  repair: Distribution,
  crews?: number,
  rest: Partial<Component> = {},
): Model {
  return system({
    components: [{ name: "unit", count, life, repair, ...rest }],
    failsWhen: atLeast(k, ["unit"]),
    ...(crews && { crews: { count: crews } }),
  });
}

/** Sets of three in series, which fail at two down, with lives up to a thousand times apart. */
export function plant(sets: number, lifeOf: (scale: number) => Distribution, rest: Partial<Component> = {}): Model {
  const components = Array.from({ length: sets }, (_, i) => ({
    name: `set${i}`,
    count: 3,
    life: lifeOf(1e5 * 10 ** ((i * 0.37) % 3)),
    repair: exponential({ mean: 8 }),
    ...rest,
  }));
  return system({ components, failsWhen: or(components.map(({ name }) => atLeast(2, [name]))) });
}
