import { toLifeData } from "../formats/life-data/convert.js";
import type { LifeData } from "../formats/life-data/types.js";
import type { Fit } from "./types.js";

/** A fit's data. By way of JSON, a survivor's Infinity has become null, and they must be read again. */
export function dataOf({ data }: Fit): LifeData {
  return data.right.includes(null as never) ? toLifeData(data) : data;
}
