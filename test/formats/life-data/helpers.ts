import type { LifeData, ReadLifeDataOptions } from "../../../src/formats/index.js";
import { parseLifeData } from "../../../src/formats/life-data/read.js";

export const parse = (content: string | Buffer, options: ReadLifeDataOptions = {}) =>
  parseLifeData(Buffer.from(content), options);

/** Entries as an engineer would jot them down: `120 300+ 0..50×3`. */
export function jotted({ left, right, counts }: LifeData): string {
  const span = (i: number) => (left[i] === right[i] ? "" : right[i] === Infinity ? "+" : `..${right[i]}`);
  return left.map((time, i) => `${time}${span(i)}${counts[i] === 1 ? "" : `×${counts[i]}`}`).join(" ");
}
