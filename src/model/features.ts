import type { CompiledModel } from "./compile.js";
import { hasMemory } from "./gate-rules.js";

const TESTS = {
  "priority gates": ({ structure }) => structure.gates.some((gate) => hasMemory(gate) && gate.kind !== "spare"),
  "spare gates": ({ structure }) => structure.gates.some(({ kind }) => kind === "spare"),
  dependencies: ({ dependencies }) => dependencies.length > 0,
  restrictions: ({ restrictions }) => restrictions.length > 0,
  "common causes": ({ commonCauses }) => commonCauses.length > 0,
  inspections: ({ inspections }) => inspections.length > 0,
  "planned replacements": ({ groups }) => groups.some(({ replacement }) => replacement),
} satisfies Record<string, (model: CompiledModel) => boolean>;

export type Feature = keyof typeof TESTS;

/** What a model has beyond static gates over units that fail by themselves and are seen to. */
export function featuresOf(model: CompiledModel): Feature[] {
  return (Object.keys(TESTS) as Feature[]).filter((feature) => TESTS[feature](model));
}
