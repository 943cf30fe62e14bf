export const LOG_ROOT_TWO_PI = 0.9189385332046728;

/** From here up, Stirling's series is good to the last digit. */
const ASYMPTOTIC_FROM = 10;
/** The Bernoulli numbers B₂, B₄, … */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6, -3617 / 510];
const STIRLING_SERIES = BERNOULLI.map((bernoulli, i) => bernoulli / ((2 * i + 1) * (2 * i + 2)));

/** The Taylor series of lnΓ(2 + x) / x: 1 − γ, then (−1)^k (ζ(k) − 1) / k from k = 2. */
const SERIES_AT_TWO = [
  0.42278433509846713, 0.3224670334241132, -0.0673523010531981, 0.020580808427784546, -0.007385551028673986,
  0.0028905103307415234, -0.001192753911703261, 0.0005096695247430425, -0.00022315475845357939, 9.945751278180853e-5,
  -4.492623673813314e-5, 2.050721277567069e-5, -9.439488275268397e-6, 4.374866789907488e-6, -2.039215753801366e-6,
  9.55141213040742e-7, -4.492469198764566e-7, 2.1207184805554665e-7, -1.0043224823968099e-7, 4.7698101693639804e-8,
  -2.2711094608943164e-8, 1.0838659214896955e-8, -5.183475041970047e-9, 2.4836745438024785e-9, -1.1921401405860912e-9,
  5.731367241678862e-10, -2.7595228851242334e-10,
];

/** The polynomial with these coefficients, lowest power first. */
export function polynomial(coefficients: ArrayLike<number>, x: number): number {
  let sum = 0;
  for (let power = coefficients.length - 1; power >= 0; power--) sum = sum * x + coefficients[power];
  return sum;
}

/** x − ln(1 + x), without the cancellation near 0. */
export function log1pShortfall(x: number): number {
  if (!(Math.abs(x) < 0.5)) return x - Math.log1p(x);
  // ln(1 + x) = 2 artanh(ratio), whose first term is taken from x exactly.
  const ratio = x / (2 + x);
  const square = ratio * ratio;
  let sum = 0;
  for (let odd = 3, power = square; power > 1e-17 * square; odd += 2, power *= square) sum += power / odd;
  return ratio * (x - 2 * sum);
}

/** lnΓ(x) for x > 0. */
export function logGamma(x: number): number {
  if (x >= ASYMPTOTIC_FROM) return stirling(x) + stirlingError(x);
  if (x < 0.5) return logFactorial(x) - Math.log(x);
  if (x < 1.5) return logFactorial(x - 1);
  let product = 1;
  let reduced = x;
  while (reduced > 2.5) product *= --reduced;
  return Math.log(product) + (reduced - 2) * polynomial(SERIES_AT_TWO, reduced - 2);
}

/** lnΓ(1 + x), which keeps its relative accuracy for tiny x. */
export function logFactorial(x: number): number {
  return Math.abs(x) <= 0.5 ? x * polynomial(SERIES_AT_TWO, x) - Math.log1p(x) : logGamma(1 + x);
}

function stirling(x: number): number {
  return (x - 0.5) * Math.log(x) - x + LOG_ROOT_TWO_PI;
}

/** lnΓ(x) less Stirling's formula. With it, the huge terms of a large shape can be cancelled on paper. */
export function stirlingError(x: number): number {
  return x < ASYMPTOTIC_FROM ? logGamma(x) - stirling(x) : polynomial(STIRLING_SERIES, 1 / (x * x)) / x;
}
