import type { RepairHistories } from "../../formats/life-data/types.js";
import { fourLike, type Pair } from "../condense.js";
import type { Lives } from "../tally.js";

/** Fewer spells than this are not worth condensing. */
const CONDENSED_FROM = 5000;

/** The spells of operation that repairs divide histories into. */
export interface Spells {
  /** All the operating time before each. */
  since: number[];
  lasted: number[];
  failed: boolean[];
  counts: number[];
}

export function spellsOf(units: RepairHistories["units"]): Spells {
  const spells: Spells = { since: [], lasted: [], failed: [], counts: [] };
  for (const { failures, end } of units) {
    let since = 0;
    for (const time of failures) {
      add(spells, since, time - since, true, 1);
      since = time;
    }
    if (end > since) add(spells, since, end - since, false, 1);
  }
  return spells;
}

function add(spells: Spells, since: number, lasted: number, failed: boolean, count: number): void {
  spells.since.push(since);
  spells.lasted.push(lasted);
  spells.failed.push(failed);
  spells.counts.push(count);
}

/** Each spell is a life that enters late, at the virtual age that the repair left: the share `kept` of all time so far. */
export function livesOf({ since, lasted, failed, counts }: Spells, kept: number): Lives {
  const [entry, left, right] = [0, 1, 2].map(() => new Float64Array(since.length));
  for (let row = 0; row < since.length; row++) {
    entry[row] = kept * since[row];
    left[row] = entry[row] + lasted[row];
    right[row] = failed[row] ? left[row] : Infinity;
  }
  return { left, right, counts, entry };
}

/**
 * Stands in by four for spells whose two times agree to within `width`, in logarithms. That is good for how the
 * likelihood changes with any improvement, though not for its height. No spell may have lasted 0.
 */
export function condenseSpells(spells: Spells, width: number): Spells {
  if (spells.since.length < CONDENSED_FROM) return spells;
  const { since, lasted, failed } = spells;
  const pairOf = (row: number): Pair => ({ x: Math.log(since[row] || 1), y: Math.log(lasted[row]), weight: 1 });
  const cells = new Map<number, number[]>();
  for (let row = 0; row < since.length; row++) {
    const { x, y } = pairOf(row);
    const key =
      4 * (2 ** 24 * Math.round(x / width) + Math.round(y / width)) + 2 * Number(since[row] > 0) + Number(failed[row]);
    const rows = cells.get(key) ?? [];
    if (rows.push(row) === 1) cells.set(key, rows);
  }
  const fewer: Spells = { since: [], lasted: [], failed: [], counts: [] };
  for (const rows of cells.values()) {
    const pairs = rows.map(pairOf);
    for (const { x, y, weight } of pairs.length > 4 ? fourLike(pairs) : pairs) {
      add(fewer, since[rows[0]] > 0 ? Math.exp(x) : 0, Math.exp(y), failed[rows[0]], weight);
    }
  }
  return fewer;
}
