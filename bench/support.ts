import { fileURLToPath } from "node:url";
import { consecutive, exponential, type Model, system } from "meantime";
import { repair } from "../notebooks/models/pipelines.js";

/** Twenty pumps with one crew and no load, the benchmark of the FIG simulator. */
export function shortPipeline(k: number): Model {
  return system({
    components: [{ name: "pump", count: 20, life: exponential({ rate: 1e-3 }), repair }],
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

export const besideThis = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function printTable(rows: Record<string, string | number | undefined>[]): void {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const line = (cells: unknown[]) => console.log(`| ${cells.map((cell) => cell ?? "").join(" | ")} |`);
  line(columns);
  line(columns.map(() => "---"));
  for (const row of rows) line(columns.map((column) => row[column]));
  console.log();
}
