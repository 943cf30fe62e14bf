import { quote } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import type { CompiledModel } from "./compile.js";
import { canReverse } from "./gate-rules.js";
import { Influence } from "./influence.js";
import { nodeName } from "./names.js";

/** Refuses features that have no meaning together. */
export function checkCombinations(model: CompiledModel): void {
  checkSpareGates(model);
  checkWear(model);
  if (model.dependencies.length + model.restrictions.length === 0) return;
  const influence = new Influence(model);
  checkTriggers(model, influence);
  checkRestrictions(model, influence);
}

function checkSpareGates(model: CompiledModel): void {
  const firsts = new Set<number>();
  for (const { kind, inputs } of model.structure.gates) {
    if (kind !== "spare") continue;
    const first = quote(nodeName(model, inputs[0]));
    if (firsts.has(inputs[0])) throw new InputError(`two spare gates share their first input, ${first}`);
    if (new Set(inputs).size < inputs.length) throw new InputError(`the spare gate on ${first} has an input twice`);
    firsts.add(inputs[0]);
  }
}

function checkWear({ groups, groupOf, inspections }: CompiledModel): void {
  const renewed = new Set(
    inspections.flatMap(({ units, renews }) => (renews ? Array.from(units, (unit) => groupOf[unit]) : [])),
  );
  const index = groups.findIndex(({ wearShowsAfter }, i) => wearShowsAfter > 1 && !renewed.has(i));
  if (index >= 0) throw new InputError(`components[${index}].wearShowsAfter needs an inspection that renews`);
}

/** Dependencies are settled by adding failures until none is left to add, so an added one must not undo a trigger. */
function checkTriggers(model: CompiledModel, influence: Influence): void {
  const { unitCount, structure, dependencies } = model;
  const reversing = structure.gates.flatMap((gate, index) => (canReverse(gate) ? unitCount + index : []));
  if (reversing.length === 0) return;
  const mayBeDisabled = influence.reach(dependencies.flatMap(({ disables }) => [...disables]));
  const mayReverse = influence.reach(reversing);
  const mayBeUndone = influence.reach(reversing.filter((node) => mayBeDisabled[node]));
  dependencies.forEach(({ trigger, probability }, index) => {
    if (!(probability < 1 ? mayReverse : mayBeUndone)[trigger]) return;
    const conflict = probability < 1 ? "a probability" : "units that dependencies disable";
    throw new InputError(`dependencies[${index}].trigger cannot rest on a not, xor or strict gate with ${conflict}`);
  });
}

/** A restriction holds a unit's life still. It has no hold on what goes down in any other way. */
function checkRestrictions(model: CompiledModel, influence: Influence): void {
  const unitsWith = (has: (group: CompiledModel["groups"][number]) => unknown) =>
    model.groups.filter(has).flatMap(({ first, count }) => Array.from({ length: count }, (_, i) => first + i));
  const causes = {
    "a common cause": unitsWith(({ strikes }) => strikes),
    "a fixed probability": unitsWith(({ life, probability }) => !life && probability > 0),
    "a switch-over": unitsWith(({ switchover }) => switchover),
    "a planned replacement": unitsWith(({ replacement }) => replacement?.takes),
    "a dependency with a probability": model.dependencies.flatMap((each) =>
      each.probability < 1 ? [...each.disables] : [],
    ),
  };
  for (const [cause, units] of model.restrictions.length > 0 ? Object.entries(causes) : []) {
    const isReached = influence.reach(units);
    model.restrictions.forEach(({ rule, inputs }, index) => {
      const input = inputs.subarray(rule === "sequence" ? 1 : 0).find((node) => isReached[node] === 1);
      if (input === undefined) return;
      const name = quote(nodeName(model, input));
      throw new InputError(`restrictions[${index}] cannot hold back ${name}, which ${cause} can take down`);
    });
  }
}
