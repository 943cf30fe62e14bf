import { heedsOrder } from "../../model/gate-rules.js";
import type { Structure } from "../../model/structure.js";

/**
 * Two random 32-bit words for each unit. Units that the gates cannot tell apart get the same, so that the sum of the
 * tags of the down units names a state up to such swaps.
 */
export function tagUnits({ unitCount, gates }: Structure): Int32Array {
  let count = 0;
  const draw = (): number => scramble(Math.imul(++count, 0x9e3779b1));
  const tags = new Int32Array(2 * unitCount);
  for (const gate of gates) {
    const mindsOrder = heedsOrder(gate);
    const shared = [draw(), draw()];
    for (const node of gate.inputs) {
      for (let word = 0; word < 2 && node < unitCount; word++)
        tags[2 * node + word] += mindsOrder ? draw() : shared[word];
    }
  }
  // Scrambled, or one unit in two gates would sum to the same as one in each.
  return tags.map(scramble);
}

function scramble(word: number): number {
  const mixed = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return again ^ (again >>> 16);
}
