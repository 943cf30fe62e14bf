// The kinds of life data that bench/fit.ts times, each as Meantime and as SurPyval take it.
import { type Distribution, fit, fitRepairs, functionsOf, loglogistic, mixture, normal, weibull } from "meantime";

export interface Trial {
  /** SurPyval's columns: `x` is the time, and `c` is 1 for a survivor. */
  columns: Record<string, number[]>;
  /** Fits, and gives the one estimate that is compared with the peer's. */
  run(): number;
}

const wear = weibull({ shape: 2, scale: 1000 });
const draw = (life: Distribution, count: number, seed: number) => functionsOf(life).sample({ count, seed });

/** Lives with survivors, each watched for a random time. */
function watched(lives: number[], ends = draw(weibull({ shape: 3, scale: 2000 }), lives.length, 2)) {
  const times = lives.map((life, i) => Math.min(life, ends[i]));
  const failed = lives.map((life, i) => life <= ends[i]);
  return { data: { times, failed }, columns: { x: times, c: failed.map((each) => Number(!each)) } };
}

function plain(life: Distribution, options: Parameters<typeof fit>[1], parameter: string): (count: number) => Trial {
  return (count) => {
    const { data, columns } = watched(draw(life, count, 1));
    return { columns, run: () => fit(data, options).fits[0].intervals[parameter].value };
  };
}

const parts = [
  { weight: 0.25, distribution: weibull({ shape: 1.5, scale: 100 }) },
  { weight: 0.75, distribution: weibull({ shape: 4, scale: 1000 }) },
];

export const KINDS: Record<string, (count: number) => Trial> = {
  loglogistic: plain(loglogistic({ shape: 3, scale: 1000 }), { family: "loglogistic" }, "shape"),
  normal: plain(normal({ mean: 1000, sd: 150 }), { family: "normal" }, "sd"),
  threshold: plain({ ...wear, threshold: 500 }, { family: "weibull3" }, "shape"),
  mixture: plain(mixture({ parts }), { family: "weibullMixture" }, "shape1"),
  "fixed shape": plain(wear, { shape: 2 }, "scale"),

  "late entry"(count) {
    const entry = draw(weibull({ shape: 2, scale: 500 }), count, 3);
    const lives = draw(wear, count, 1).map((life, i) => Math.hypot(life, entry[i]));
    const { data, columns } = watched(
      lives,
      draw(wear, count, 2).map((span, i) => entry[i] + span),
    );
    return {
      columns: { ...columns, entry },
      run: () => fit({ ...data, entry }, { family: "weibull" }).distribution.shape,
    };
  },

  modes(count) {
    const [first, second] = [draw(wear, count, 1), draw(weibull({ shape: 0.8, scale: 3000 }), count, 3)];
    const { data, columns } = watched(first.map((life, i) => Math.min(life, second[i])));
    const mode = data.times.map((time, i) => (time === first[i] ? 1 : time === second[i] ? 2 : 0));
    const modes = mode.map((index) => ["", "first", "second"][index]);
    const run = () =>
      fit({ ...data, modes }, { family: "weibull" }).modes?.[0].fits[0].intervals.shape.value ?? Number.NaN;
    return { columns: { ...columns, mode }, run };
  },

  accelerated(count) {
    const celsius = Array.from({ length: count }, (_, i) => 80 + 20 * (i % 4));
    const term = celsius.map((level) => 11604.518 * (1 / (level + 273.15) - 1 / 373.15));
    const { data, columns } = watched(draw(wear, count, 1).map((life, i) => life * Math.exp(0.7 * term[i])));
    const options = { family: "weibull", stress: { celsius: "arrhenius" }, at: { celsius: 40 } } as const;
    return {
      columns: { ...columns, term },
      run: () => fit({ ...data, stresses: { celsius } }, options).distribution.shape,
    };
  },

  repairs(count) {
    const lives = draw(wear, 2 * count, 1);
    const units: { failures: number[]; end: number }[] = [];
    for (let [rows, used] = [0, 0]; rows < count; rows += units[units.length - 1].failures.length + 1) {
      const unit = { failures: [] as number[], end: 4000 };
      // With an improvement of 0.6 and a shape of 2, a life adds to the virtual age in squares.
      for (let time = lives[used++]; time < unit.end; time = 0.6 * time + Math.hypot(0.4 * time, lives[used++]))
        unit.failures.push(time);
      units.push(unit);
    }
    const columns = {
      x: units.flatMap(({ failures, end }) => [...failures, end]),
      c: units.flatMap(({ failures }) => [...failures.map(() => 0), 1]),
      unit: units.flatMap(({ failures }, unit) => [...failures, 0].map(() => unit)),
    };
    return { columns, run: () => fitRepairs({ units }).life.shape };
  },
};
