import { cholesky, dot, solveLower, zeros } from "../math/matrix.js";

/** Units that failed somewhere in the cells from `from` up to, but not including, `to`. */
export interface Cover {
  from: number;
  to: number;
  weight: number;
}

const MOST_NODES = 300;

/**
 * The variance of the share failed by the end of each cell that holds mass, from the observed information.
 * A curve of many steps is given fewer free nodes, closer together at its ends, and moves linearly between them.
 */
export function turnbullVariances(covers: Cover[], failedBefore: Float64Array, held: number[]): number[] {
  const levels = held.map((cell) => failedBefore[cell + 1]);
  const nodes = [0, ...chooseNodes(levels), 1];
  const free = nodes.length - 2;
  let segment = 0;
  const places = Array.from(failedBefore, (level) => {
    while (segment < free && level > nodes[segment + 1]) segment++;
    const share = (level - nodes[segment]) / (nodes[segment + 1] - nodes[segment]);
    const pulls = [
      { node: segment - 1, pull: 1 - share },
      { node: segment, pull: share },
    ];
    return pulls.filter(({ node }) => node >= 0 && node < free);
  });

  const information = zeros(free);
  for (const { from, to, weight } of covers) {
    const pulls = [...places[to], ...places[from].map(({ node, pull }) => ({ node, pull: -pull }))];
    const scale = weight / (failedBefore[to] - failedBefore[from]) ** 2;
    for (const a of pulls) for (const b of pulls) information[a.node][b.node] += scale * a.pull * b.pull;
  }
  const root = cholesky(information);
  if (!root) return held.map(() => Infinity);
  const columns = zeros(free).map((unit, node) => solveLower(root, unit.with(node, 1)));
  const covariance = columns.map((column, a) => [dot(column, column), dot(column, columns[a + 1] ?? column)]);
  return held.map((cell) => {
    const pulls = places[cell + 1];
    let variance = 0;
    for (const a of pulls) {
      for (const b of pulls)
        variance += a.pull * b.pull * covariance[Math.min(a.node, b.node)][Math.abs(a.node - b.node)];
    }
    return variance;
  });
}

function chooseNodes(levels: number[]): number[] {
  const inner = levels.slice(0, -1);
  if (inner.length <= MOST_NODES) return inner;
  const ranks = Array.from({ length: MOST_NODES }, (_, i) =>
    Math.round((inner.length - 1) * Math.sin((Math.PI * i) / (2 * (MOST_NODES - 1))) ** 2),
  );
  return [...new Set(ranks)].map((rank) => inner[rank]);
}
