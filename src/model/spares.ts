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
