/** The 15-point Kronrod rule on [−1, 1] and the 7-point Gauss rule inside it: node ±x, and its weight in each. */
const RULE = [
  [0.9914553711208126, 0.022935322010529224, 0],
  [0.9491079123427585, 0.06309209262997856, 0.1294849661688697],
  [0.8648644233597691, 0.10479001032225019, 0],
  [0.7415311855993945, 0.14065325971552592, 0.27970539148927664],
  [0.5860872354676911, 0.1690047266392679, 0],
  [0.4058451513773972, 0.19035057806478542, 0.3818300505051189],
  [0.20778495500789848, 0.20443294007529889, 0],
  [0, 0.20948214108472782, 0.4179591836734694],
];
const MOST_PIECES = 2000;

export interface Integral {
  value: number;
  /** A cautious estimate of the absolute error. */
  error: number;
  /** Whether the tolerance was met. */
  converged: boolean;
}

export interface QuadratureOptions {
  /** Relative to the integral. The default is 1e-10. */
  tolerance?: number;
  /** Points inside the range where the integrand jumps, bends or peaks. A narrow peak can be missed without one. */
  breaks?: readonly number[];
  /** For an infinite range, the distance over which the integrand decays after the last break. The default is 1. */
  scale?: number;
}

type Integrand = (x: number) => number;
type Piece = { f: Integrand; from: number; to: number; value: number; error: number };

function measure(f: Integrand, from: number, to: number): Piece {
  const half = (to - from) / 2;
  const middle = from + half;
  let kronrod = 0;
  let gauss = 0;
  for (const [node, kronrodWeight, gaussWeight] of RULE) {
    const height = node === 0 ? f(middle) : f(middle - half * node) + f(middle + half * node);
    kronrod += kronrodWeight * height;
    gauss += gaussWeight * height;
  }
  return { f, from, to, value: half * kronrod, error: Math.abs(half * (kronrod - gauss)) };
}

/** The integral of `f` from a finite point to a later one or to Infinity. It halves the worst piece until done. */
export function integrate(f: Integrand, from: number, to: number, options: QuadratureOptions = {}): Integral {
  const { tolerance = 1e-10, breaks = [], scale = 1 } = options;
  const starts = [from, ...breaks.filter((x) => x > from && x < to).sort((a, b) => a - b)];
  const pieces = starts.map((start, i) => {
    const end = starts[i + 1] ?? to;
    if (end < Infinity) return measure(f, start, end);
    return measure((u) => (f(start + (scale * (1 - u)) / u) * scale) / u / u, 0, 1);
  });
  for (;;) {
    let value = 0;
    let error = 0;
    let worst = 0;
    for (let i = 0; i < pieces.length; i++) {
      value += pieces[i].value;
      error += pieces[i].error;
      if (pieces[i].error > pieces[worst].error) worst = i;
    }
    const converged = Number.isFinite(value) && error <= tolerance * Math.abs(value);
    if (converged || !Number.isFinite(error) || pieces.length >= starts.length + MOST_PIECES) {
      return { value, error, converged };
    }
    const piece = pieces[worst];
    const middle = (piece.from + piece.to) / 2;
    pieces[worst] = measure(piece.f, piece.from, middle);
    pieces.push(measure(piece.f, middle, piece.to));
  }
}
