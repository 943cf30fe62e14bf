const NODES_EACH_SIDE = 10;
const NODE_COUNT = 2 * NODES_EACH_SIDE + 1;
/** The last terms of the series must each be this small beside its sum. */
const TOLERANCE = 2e-11;
const CHECKED_TERMS = 4;

/** One standard deviation of the Erlang time. Closer nodes would magnify rounding. */
const spacingAt = (mean: number) => Math.ceil(Math.sqrt(mean));

/** The most strides that `sharpen` asks about. */
export function lastNode(mean: number): number {
  return Math.round(mean) + NODES_EACH_SIDE * spacingAt(mean);
}

/**
 * Recovers f(mean) from `averaged(k)`, the expectation of f over the sum of k standard exponential times.
 *
 * The average turns tᵐ into k(k + 1)…(k + m − 1). So a polynomial is put through values near k = mean, in Newton's form,
 * and that map is undone term by term. Undefined unless the terms die out.
 */
export function sharpen(averaged: (strides: number) => number, mean: number): number | undefined {
  const spacing = spacingAt(mean);
  const centre = Math.round(mean);
  const nodes = Array.from({ length: NODE_COUNT }, (_, i) => (i % 2 === 0 ? -i / 2 : (i + 1) / 2));
  const differences = nodes.map((node) => averaged(centre + node * spacing));
  let moments = inverseMoments(mean, centre, spacing);
  const terms: number[] = [];
  for (let order = 0; order < NODE_COUNT; order++) {
    terms.push(differences[order] * moments[0]);
    for (let i = order + 1; i < NODE_COUNT; i++) {
      differences[i] = (differences[i] - differences[order]) / (nodes[i] - nodes[order]);
    }
    moments = moments.slice(1).map((higher, power) => higher - nodes[order] * moments[power]);
  }
  const value = terms.reduceRight((sum, term) => sum + term, 0);
  return terms.slice(-CHECKED_TERMS).every((term) => Math.abs(term) <= TOLERANCE * value) ? value : undefined;
}

/** What the inverse map makes of the powers of (k − centre) / spacing. The cumulants of k are mean, −mean, mean … */
function inverseMoments(mean: number, centre: number, spacing: number): number[] {
  const cumulant = (order: number) => (order === 1 ? (mean - centre) / spacing : -mean / (-spacing) ** order);
  const moments = [1];
  for (let power = 1; power < NODE_COUNT; power++) {
    let sum = 0;
    for (let order = 1, binomial = 1; order <= power; binomial *= (power - order) / order, order++) {
      sum += binomial * cumulant(order) * moments[power - order];
    }
    moments.push(sum);
  }
  return moments;
}
