import { consecutive, exponential, lognormal, type Model, rayleigh, system } from "meantime";

export const PUMP_REPAIR = lognormal({ mu: 1.21, sigma: 0.8 });
const LOADS = [1, 1.2, 1.7, 2.1, 2.5, 2.9];
const RATES = { A: 1e-3, B: 3e-4, C: 1e-4, D: 1e-3, E: 3e-4, F: 1e-4 };
/** WL D does not follow the rule of equal mean lives: the paper lists its slopes. */
const SLOPES_OF_WL_D = [1.57e-5, 2.26e-5, 4.54e-5, 6.93e-5, 9.82e-5, 1.149e-4];

/** A model of Villén-Altamirano (2010), by its name there: `EL A` … `WL F`, and `WL A'` for the aged one. */
export function pipeline(name: string): Model {
  const letter = name[3] as keyof typeof RATES;
  const k = letter <= "C" ? 4 : 6;
  const slopes = name === "WL D" ? SLOPES_OF_WL_D : LOADS.map((load) => (Math.PI / 2) * (load * RATES[letter]) ** 2);
  const isExponential = name.startsWith("EL");
  const life = isExponential ? exponential({ rate: RATES[letter] }) : rayleigh({ slope: slopes[0] });
  const factors = (isExponential ? LOADS : slopes.map((slope) => slope / slopes[0])).slice(0, k);
  return system({
    components: [
      {
        name: "pump",
        count: 60,
        life,
        age: name.endsWith("'") ? 640 : 0,
        repair: PUMP_REPAIR,
        load: { on: "precedingRun", factors },
      },
    ],
    failsWhen: consecutive(k, ["pump"]),
    crews: { count: 1, order: "risk" },
    whileDown: "suspend",
  });
}

/** Twenty pumps with one crew and no load, the benchmark of the FIG simulator. */
export function shortPipeline(k: number): Model {
  return system({
    components: [{ name: "pump", count: 20, life: exponential({ rate: 1e-3 }), repair: PUMP_REPAIR }],
    failsWhen: consecutive(k, ["pump"]),
    crews: { count: 1, order: "listed" },
  });
}

/** CPU time of the whole process, so the compiler's and the garbage collector's threads count too. */
export async function timed<Result>(work: () => Promise<Result>): Promise<{ result: Result; seconds: number }> {
  const started = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(started);
  return { result, seconds: (user + system) / 1e6 };
}

export function printTable(rows: Record<string, string | number | undefined>[]): void {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const line = (cells: unknown[]) => console.log(`| ${cells.map((cell) => cell ?? "").join(" | ")} |`);
  line(columns);
  line(columns.map(() => "---"));
  for (const row of rows) line(columns.map((column) => row[column]));
  console.log();
}
