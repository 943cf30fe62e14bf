import type { Sequences } from "../exact/sequences.js";

export type Path = Sequences["paths"][number];

const columnOf = ({ functionalEvent, tree = 0 }: Path["forks"][number]) => `${tree} ${functionalEvent}`;

/** The forks of each path as column numbers, which rise along every path. Columns are shared where order allows. */
export function placeForks(paths: readonly Path[]): { columns: Path["forks"][]; places: number[][] } {
  const columns: Path["forks"][] = [];
  const chosen = paths.map(() => [] as Path["forks"][]);
  // The longest paths settle the order, and the others fit in between.
  for (const index of [...paths.keys()].sort((a, b) => paths[b].forks.length - paths[a].forks.length)) {
    let next = 0;
    paths[index].forks.forEach((fork, depth) => {
      const twin = paths.findIndex((other, i) => chosen[i].length > depth && sharesFork(other, paths[index], depth));
      let at =
        twin >= 0
          ? columns.indexOf(chosen[twin][depth])
          : columns.findIndex(([first], i) => i >= next && columnOf(first) === columnOf(fork));
      if (at < 0) {
        at = next;
        columns.splice(at, 0, []);
      }
      columns[at].push(fork);
      chosen[index].push(columns[at]);
      next = at + 1;
    });
  }
  return { columns, places: chosen.map((own) => own.map((column) => columns.indexOf(column))) };
}

function sharesFork(a: Path, b: Path, depth: number): boolean {
  return a.forks
    .slice(0, depth + 1)
    .every((fork, i) => columnOf(fork) === columnOf(b.forks[i]) && (i === depth || fork.state === b.forks[i].state));
}
