import type { CompiledModel } from "./compile.js";
import type { CompiledGate } from "./gate-rules.js";
import { Influence } from "./influence.js";
import { comesBack, isRenewedAsOne } from "./recovery.js";
import type { Structure } from "./structure.js";

/**
 * By node: 1 if no spare gate can make it dormant. So it is with what is below no spare gate, and with what the top
 * also reaches by a path outside them all, unless that is a unit that a spare gate itself lists.
 */
export function alwaysActiveNodes({ unitCount, gates }: Structure): Uint8Array {
  const byNode = () => new Uint8Array(unitCount + gates.length);
  const [isBelow, isOutside, isListed] = [byNode(), byNode().fill(1, -1), byNode()];
  for (let index = gates.length - 1; index >= 0; index--) {
    const isSpare = gates[index].kind === "spare";
    for (const input of gates[index].inputs) {
      isBelow[input] |= isSpare ? 1 : isBelow[unitCount + index];
      if (!isSpare) isOutside[input] |= isOutside[unitCount + index];
      else if (input < unitCount) isListed[input] = 1;
    }
  }
  return isBelow.map((below, node) => +(!below || isOutside[node] > isListed[node]));
}

/** The spare gates that may want the same input at the same instant, so that the order in which they claim matters. */
export function contestedSpares(model: CompiledModel): CompiledGate[] {
  const rivalries = rivalriesOf(model.structure);
  if (rivalries.length === 0) return [];
  const influence = new Influence(model);
  const inspected = new Set(model.inspections.flatMap(({ units }) => [...units]));
  const recovers = (node: number) =>
    node < model.unitCount && (inspected.has(node) || comesBack(model.groups[model.groupOf[node]]));
  const startsOver = isRenewedAsOne(model);
  return rivalries.flatMap((rivals) => {
    const sources = [...new Set(rivals.flatMap(({ inputs }) => [...inputs]))].flatMap((input) => [
      ...influence.reaching([input]),
    ]);
    const failsTwo = new Set(sources).size < sources.length;
    const tieAtStart = sources.filter((node) => model.groups[model.groupOf[node]]?.probability > 0).length > 1;
    return failsTwo || tieAtStart || (!startsOver && sources.some(recovers)) ? rivals : [];
  });
}

/** Sets of two or more spare gates that shared inputs link. */
function rivalriesOf({ gates }: Structure): CompiledGate[][] {
  const unplaced = new Set(gates.filter(({ kind }) => kind === "spare"));
  const users = new Map<number, CompiledGate[]>();
  for (const gate of unplaced) for (const input of gate.inputs) users.set(input, [...(users.get(input) ?? []), gate]);
  const rivalries: CompiledGate[][] = [];
  for (const seed of unplaced) {
    const rivals = new Set([seed]);
    for (const gate of rivals) {
      unplaced.delete(gate);
      for (const input of gate.inputs) for (const user of users.get(input) ?? []) rivals.add(user);
    }
    if (rivals.size > 1) rivalries.push([...rivals]);
  }
  return rivalries;
}
