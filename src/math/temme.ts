import { polynomial } from "./gamma.js";

/** Where the expansion is good to the last digits: from this shape up, and this far from the mean in relative terms. */
export const TEMME_LEAST_SHAPE = 100;
export const TEMME_REACH = 0.35;

const ORDERS = 7;
const TERMS = 16;

/** Taylor series in η of Temme's c₀, c₁, …, by the recurrence of the NIST Digital Library, section 8.12. */
function temmeSeries(): number[][] {
  const length = TERMS + 2 * ORDERS;
  // μ(η) / η, where η² / 2 = μ − ln(1 + μ), follows from μ μ′ = η (1 + μ). Then c₀ = 1 / μ − 1 / η.
  const mu = [1];
  const reciprocal = [1];
  for (let n = 1; n <= length; n++) {
    let products = 0;
    for (let i = 1; i < n; i++) products += mu[i] * mu[n - i];
    mu.push(mu[n - 1] / (n + 2) - products / 2);
    reciprocal.push(-reciprocal.reduce((sum, term, i) => sum + term * mu[n - i], 0));
  }
  const series = [reciprocal.slice(1)];
  for (let order = 1; order < ORDERS; order++) {
    const previous = series[order - 1];
    series.push(previous.slice(2).map((term, n) => (n + 2) * term - previous[1] * series[0][n]));
  }
  return series.map((terms) => terms.slice(0, TERMS));
}

const SERIES = temmeSeries();

/** C in Temme's uniform expansion Q(a, x) = 1 − Φ(z) + φ(z) C / √a, where z = η √a. */
export function temmeCorrection(shape: number, eta: number): number {
  let sum = 0;
  for (let order = ORDERS - 1; order >= 0; order--) sum = sum / shape + polynomial(SERIES[order], eta);
  return sum;
}
