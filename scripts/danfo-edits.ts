// Danfo computes through TensorFlow.js in float32, where 1e-50 is 0 and 1 − 1e-9 is 1. Our copy uses doubles instead.
import { readFileSync } from "node:fs";
import type { Plugin } from "esbuild";

type Edit = [pattern: RegExp, replacement: string];

/** An array that is made on a buffer reads bytes that were stored as float32, so it stays. */
const DOUBLE_ARRAYS: Edit = [/new Float32Array\((?!(byteB|b)uffer\))/g, "new Float64Array("];

const EDITS: [file: RegExp, edits: Edit[]][] = [
  [
    /tf-core\.node\.js$/,
    [
      DOUBLE_ARRAYS,
      [/(\w+) instanceof Float32Array/g, "($& || $1 instanceof Float64Array)"],
      // Saved weights keep TensorFlow's format.
      [
        /function concatenateTypedArrays\(xs\) \{/,
        "$& xs = xs && xs.map((x) => (x instanceof Float64Array ? Float32Array.from(x) : x));",
      ],
    ],
  ],
  // The second drops the banner that advertises a native TensorFlow.
  [/tf-backend-cpu\.node\.js$/, [DOUBLE_ARRAYS, [/this\.firstUse = true/, "this.firstUse = false"]]],
  // Danfo takes 1e-9 for an integer, since it is written with no point.
  [
    /danfojs-base.core.generic\.js$/,
    [
      [
        /(?<=tensor1d\(this\.\$data, )this\.\$dtypes\[0\]/,
        '$& === "int32" && this.$$data.some((x) => (x | 0) !== x) ? "float32" : $&',
      ],
    ],
  ],
];

function edited(path: string, edits: Edit[]): string {
  return edits.reduce(
    (text, [pattern, replacement]) => {
      if (text.search(pattern) < 0) throw new Error(`${path} has changed: ${pattern} is not in it`);
      return text.replace(pattern, replacement);
    },
    readFileSync(path, "utf8"),
  );
}

export const doublePrecision: Plugin = {
  name: "double-precision",
  setup(build) {
    for (const [filter, edits] of EDITS) build.onLoad({ filter }, ({ path }) => ({ contents: edited(path, edits) }));
  },
};
