/** The chances of being down and up. Each is computed in its own right, so that a tiny one keeps its digits. */
export interface Chance {
  down: number;
  up: number;
}

/** The same for each of many units or modules. */
export interface Chances {
  down: Float64Array;
  up: Float64Array;
}

export function allocateChances(count: number): Chances {
  return { down: new Float64Array(count), up: new Float64Array(count) };
}

export function selectChances({ down, up }: Chances, indices: Int32Array): Chances {
  const selected = allocateChances(indices.length);
  for (let i = 0; i < indices.length; i++) {
    selected.down[i] = down[indices[i]];
    selected.up[i] = up[indices[i]];
  }
  return selected;
}
