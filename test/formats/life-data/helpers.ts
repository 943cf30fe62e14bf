import type { LifeData, ReadLifeDataOptions } from "../../../src/formats/index.js";
import { lifeDataIn } from "../../../src/formats/life-data/convert.js";
import { parseFile } from "../../../src/formats/life-data/read.js";

export const parse = (content: string | Buffer, options: ReadLifeDataOptions = {}) =>
  parseFile(async () => Buffer.from(content), options, lifeDataIn);

/** A file from its lines, which are given with ` / ` between them. */
export const lines = (text: string) => text.replaceAll(" / ", "\n");

/** Lifetimes as an engineer would jot them down: `120 300+ 0..50×3`, and `7>20` for late entry at 7. */
export function jotted({ left, right, counts, entry }: LifeData): string {
  const span = (i: number) => (left[i] === right[i] ? "" : right[i] === Infinity ? "+" : `..${right[i]}`);
  const since = (i: number) => (entry?.[i] ? `${entry[i]}>` : "");
  return left.map((time, i) => `${since(i)}${time}${span(i)}${counts[i] === 1 ? "" : `×${counts[i]}`}`).join(" ");
}
