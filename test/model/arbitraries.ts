import fc from "fast-check";
import type { Model } from "../../src/model/types.js";

/** A model that uses every key of the format. */
export const FULL_MODEL: Model = {
  $schema: "model.schema.json",
  format: 1,
  name: "Plant",
  description: "Uses every key.",
  components: [
    {
      name: "pump",
      count: 6,
      life: { family: "weibull", shape: 2, scale: 1000 },
      repair: { family: "lognormal", mu: -1, sigma: 0.8 },
      improvement: 0.5,
      age: 10,
      active: 4,
      dormancy: 0.1,
      switchover: { family: "fixed", value: 2 },
      coverage: 0.99,
      load: { on: "precedingRun", factors: [1, 1.5], circular: true },
    },
    { name: "valve", life: { family: "gamma", shape: 3, scale: 50 }, repair: { family: "exponential", mean: 8 } },
    { name: "flood", probability: 0.001 },
  ],
  failsWhen: { gate: "or", of: ["run", { gate: "xor", of: ["valve", { gate: "not", of: ["flood"] }] }] },
  gates: {
    run: { gate: "consecutive", k: 2, circular: true, strict: false, of: ["pump"] },
    dense: { gate: "window", k: 2, width: 3, circular: false, of: ["pump"] },
    vote: { gate: "atLeast", k: 2, of: ["pump[1]", "pump[6]", "dense"] },
  },
  crews: { count: 1, order: "risk" },
  whileDown: "suspend",
};

type Node = Record<string, unknown>;
type Path = string[];

function pathsIn(value: unknown): Path[] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [[key], ...pathsIn(inner).map((path) => [key, ...path])]);
}

/** The full model with the value at a dotted path replaced, or removed for `undefined`. */
export function edited(path: string, value: unknown, original: object = FULL_MODEL): unknown {
  const model = structuredClone(original) as unknown as Node;
  const keys = path.split(".");
  const last = keys.pop() as string;
  const owner = keys.reduce((node, key) => node[key] as Node, model);
  if (value !== undefined)
    Object.defineProperty(owner, last, { value, enumerable: true, writable: true, configurable: true });
  else if (Array.isArray(owner)) owner.splice(Number(last), 1);
  else delete owner[last];
  return model;
}

const OTHER_KEYS = ["rate", "other", "constructor", "toString", "__proto__"];
const VALUES = [undefined, null, true, 0, -1, 0.5, 1, 2, 7, 3e6, 1e300, "", "pump", "run", "and", "fixed", [], {}, [1]];

/** A model with one value changed, removed or added. */
export function editsOf(original: object): fc.Arbitrary<unknown> {
  const paths = pathsIn(original);
  return fc
    .tuple(
      fc.constantFrom(...paths),
      fc.option(fc.constantFrom(...new Set(paths.flat()), ...OTHER_KEYS), { freq: 2 }),
      fc.oneof({ arbitrary: fc.constantFrom<unknown>(...VALUES), weight: 4 }, fc.jsonValue({ maxDepth: 2 })),
    )
    .map(([path, key, value]) => {
      const isInList = /^\d+$/.test(path[path.length - 1]);
      return edited((key === null || isInList ? path : [...path.slice(0, -1), key]).join("."), value, original);
    });
}

export const editedModel = editsOf(FULL_MODEL);
