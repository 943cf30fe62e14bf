const MOST_ROUNDS = 30;
/** The search gives up past this many edges, and keeps what it has found. */
const MOST_STEPS = 2e6;

/** A label says which way an edge points, and what place it has among its vertex's. */
type Edge = [label: number, other: number];
/** Exchanges each vertex that is a key with its value, and leaves all others where they are. */
type Swap = Map<number, number>;

/** A graph in which to find parts that can be exchanged. A vertex holds some positions of a key. */
export class LabelledGraph {
  private colours: string[] = [];
  private readonly positions: number[][] = [];
  private readonly edges: Edge[][] = [];
  private steps = 0;

  add(colour: string, positions: number[]): number {
    this.positions.push(positions);
    this.edges.push([]);
    return this.colours.push(colour) - 1;
  }

  link(parent: number, child: number, place: number): void {
    this.edges[parent].push([place + 1, child]);
    this.edges[child].push([-place - 1, parent]);
  }

  /** Sets of parts that can be put in any order, as their positions. It looks among the children of each vertex in turn. */
  likeParts(): Int32Array[][] {
    this.refineColours();
    const classes: number[][][] = [];
    for (const edges of this.edges) {
      const siblings = new Map<string, Set<number>>();
      for (const [label, child] of edges.filter(([label]) => label > 0)) {
        const key = `${label} ${this.colours[child]}`;
        siblings.set(key, (siblings.get(key) ?? new Set()).add(child));
      }
      for (const alike of siblings.values()) this.collectClasses([...alike], classes);
    }
    const distinct = new Map(classes.map((parts) => [String(Int32Array.from(parts.flat()).sort()), parts]));
    return [...distinct.values()]
      .sort((a, b) => a[0].length - b[0].length)
      .map((parts) => parts.map((part) => Int32Array.from(part.flatMap((vertex) => this.positions[vertex]))));
  }

  /** Only vertices with like surroundings can be exchanged. */
  private refineColours(): void {
    for (let round = 0, count = 0; round < MOST_ROUNDS; round++) {
      const { colours } = this;
      const names = new Map<string, string>();
      this.colours = this.edges.map((edges, vertex) => {
        const around = `${colours[vertex]}|${edges.map(([label, other]) => `${label} ${round > 0 ? colours[other] : ""}`).sort()}`;
        if (!names.has(around)) names.set(around, String(names.size));
        return names.get(around) as string;
      });
      if (names.size === count || names.size === colours.length) return;
      count = names.size;
    }
  }

  /** The smallest parts first. One sibling from each class then goes on, as the classes may be alike in turn. */
  private collectClasses(siblings: number[], classes: number[][][]): void {
    const leaders: number[] = [];
    for (let rest = siblings; rest.length > 0 && this.steps < MOST_STEPS; ) {
      const [leader, ...others] = rest;
      const swaps = others.flatMap((other) => this.findSwap(leader, other) ?? []).sort((a, b) => a.size - b.size);
      const own = [...(swaps[0]?.keys() ?? [])].sort((a, b) => a - b);
      const parts = [own];
      const used = new Set(own);
      for (const swap of swaps) {
        const image = own.flatMap((vertex) => swap.get(vertex) ?? []);
        if (image.length < swap.size || image.length < own.length || image.some((vertex) => used.has(vertex))) continue;
        parts.push(image);
        for (const vertex of image) used.add(vertex);
      }
      if (parts.length > 1) classes.push(parts);
      leaders.push(leader);
      rest = others.filter((other) => !parts.slice(1).some((part) => part[own.indexOf(leader)] === other));
    }
    if (leaders.length > 1 && leaders.length < siblings.length && this.steps < MOST_STEPS)
      this.collectClasses(leaders, classes);
  }

  /** Pairs off the neighbours that two vertices do not share, and theirs in turn. It may miss a swap, but checks its own. */
  private findSwap(left: number, right: number): Swap | undefined {
    const { edges, colours } = this;
    const swap: Swap = new Map([[left, right]]);
    const back: Swap = new Map([[right, left]]);
    const isMoved = (vertex: number) => swap.has(vertex) || back.has(vertex);
    for (const [one, other] of swap) {
      this.steps += edges[one].length ** 2;
      if (this.steps > MOST_STEPS) return undefined;
      for (const [label, near] of edges[one]) {
        if (isMoved(near) || has(edges[other], label, near)) continue;
        const match = edges[other].find(
          ([own, far]) =>
            own === label && colours[far] === colours[near] && !isMoved(far) && !has(edges[one], label, far),
        );
        if (!match) return undefined;
        swap.set(near, match[1]);
        back.set(match[1], near);
      }
    }
    const image = (vertex: number) => swap.get(vertex) ?? back.get(vertex) ?? vertex;
    const keepsEdges = ([one, other]: [number, number]) =>
      String(edges[one].map(([label, near]) => `${label} ${image(near)}`).sort()) ===
      String(edges[other].map(([label, far]) => `${label} ${far}`).sort());
    return [...swap].every(keepsEdges) ? swap : undefined;
  }
}

const has = (edges: readonly Edge[], label: number, vertex: number) =>
  edges.some(([own, other]) => own === label && other === vertex);
