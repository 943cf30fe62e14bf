const DEFAULT_DIGITS = 4;
const SMALLEST_PLAIN = 1e-3;
const LARGEST_PLAIN = 1e6;
const LARGEST_WHOLE = 1e10;
/** A value closer to 1 than this differs from it by rounding error alone. */
const ROUNDING_ERROR = 1e-13;

/** A number for people: whole numbers in full, others to a few digits, tiny and huge ones in scientific notation. */
export function formatNumber(value: number, digits = DEFAULT_DIGITS): string {
  return formatterFor([value], digits)(value);
}

/** A whole number with commas. `toLocaleString` would spend 20 ms on loading its locale. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Formats a column's numbers alike: one notation and one number of decimals, the fewest that show all `digits`. */
export function formatterFor(values: readonly number[], digits = DEFAULT_DIGITS): (value: number) => string {
  const sizes = values.filter((value) => Number.isFinite(value) && value !== 0).map(Math.abs);
  const nines = ninesOf(sizes, digits);
  const format = chooseNotation(sizes, digits + nines);
  return (value) => {
    if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : value > 0 ? "∞" : "-∞";
    const text = format(value);
    const isShortOfOne = value > 0.999 && value < 1 - ROUNDING_ERROR;
    return isShortOfOne && (Number(text) === 1 || (nines === 0 && digits === DEFAULT_DIGITS))
      ? shortOfOne(value)
      : text;
  };
}

/** In a column of chances, the further digits that keep three of each one's distance from 1. */
function ninesOf(sizes: readonly number[], digits: number): number {
  if (digits < DEFAULT_DIGITS || !sizes.every((size) => size >= 0.5 && size <= 1)) return 0;
  const gap = sizes.reduce((least, size) => (size < 1 - ROUNDING_ERROR ? Math.min(least, 1 - size) : least), 0.5);
  return Math.max(0, Math.min(15, 2 - Math.floor(Math.log10(gap))) - digits);
}

function chooseNotation(sizes: readonly number[], digits: number): (value: number) => string {
  if (sizes.every((size) => Number.isInteger(size) && size < LARGEST_WHOLE)) return String;
  let decimals = 0;
  let mantissaDecimals = 0;
  let largest = 0;
  for (const size of sizes) {
    const [mantissa, exponent] = size.toExponential(digits - 1).split("e");
    const needed = mantissa.replace(".", "").replace(/0+$/, "").length - 1;
    mantissaDecimals = Math.max(mantissaDecimals, needed);
    decimals = Math.max(decimals, needed - Number(exponent));
    largest = Math.max(largest, size);
  }
  const isPlain = largest < LARGEST_PLAIN && sizes.every((size) => size >= SMALLEST_PLAIN);
  if (isPlain && largest.toFixed(decimals).length <= digits + 6) return (value) => value.toFixed(decimals);
  return (value) => (value === 0 ? "0" : value.toExponential(mantissaDecimals).replace("e+", "e"));
}

/** A reliability of 0.999987 must read neither as 1 nor as 0.9999. */
function shortOfOne(value: number): string {
  return String(Number(value.toFixed(Math.min(15, 2 - Math.floor(Math.log10(1 - value))))));
}

/** A share that is short of 1 never reads as 100%. */
export function formatPercent(share: number): string {
  const decimals = Math.min(12, Math.max(1, Math.ceil(-Math.log10(100 * (1 - share)))));
  return `${Number((100 * share).toFixed(decimals))}%`;
}
