// Our kernel beside stock tslab, each started as Jupyter starts it and driven over the same sockets.
import { setTimeout as sleep } from "node:timers/promises";
import { Client, STOCK_TSLAB } from "../test/kernel/client.js";
import { median, printTable } from "./support.js";

const STARTS = 5;
/** Stock tslab takes several seconds to start. */
const STARTS_OF_TSLAB = 3;
const WARM_CELLS = 10;

const MEASURE_A_MODEL = `const pair = system({
  components: [{ name: "pump", count: 2, life: exponential({ mean: 1000 }), repair: exponential({ mean: 8 }) }],
  failsWhen: and(["pump"]),
  crews: { count: 1 },
});
await unavailability(pair)`;

async function wallTime(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function interruptTime(kernel: Client, work: string): Promise<number> {
  const cell = kernel.execute(`console.log("go"); ${work}`);
  await cell.next("stream");
  await sleep(500);
  return wallTime(() => Promise.all([kernel.send("interrupt_request", {}, kernel.control).done, cell.done]));
}

async function timeToFirstAnswer(): Promise<number> {
  const kernel = await new Client().start();
  await kernel.evaluate(MEASURE_A_MODEL);
  const time = performance.now() - kernel.startedAt;
  await kernel.stop();
  return time;
}

/** Milliseconds, by what was measured. */
async function measure(argv?: string[]): Promise<Map<string, number>> {
  const times = new Map<string, number>();
  const kernel = await new Client().start({ argv });
  times.set("Launch to kernel_info", performance.now() - kernel.startedAt);
  await kernel.evaluate("const first = 1; first + 1");
  times.set("Launch to the end of the first cell", performance.now() - kernel.startedAt);
  const warm: number[] = [];
  for (let i = 0; i < WARM_CELLS; i++)
    warm.push(await wallTime(() => kernel.evaluate(`const x = first + ${i}; x * 2`)));
  times.set("A small warm cell", median(warm));
  times.set(
    "A completion",
    await wallTime(() => kernel.send("complete_request", { code: "Math.s", cursor_pos: 6 }).done),
  );
  await kernel.evaluate("const weights = new Float64Array(1e7).fill(0.5);");
  const loop = "let sum = 0; for (let i = 0; i < weights.length; i++) sum += weights[i]; sum";
  times.set("Summing an earlier cell's 10 million numbers", await wallTime(() => kernel.evaluate(loop)));
  // Stock tslab hangs on the first two, and has no library for the third.
  if (!argv) {
    times.set(
      "100,000 lines of output",
      await wallTime(() => kernel.evaluate("for (let i = 0; i < 1e5; i++) console.log(i)")),
    );
    times.set("Interrupting a loop after an await", await interruptTime(kernel, "await 0; for (;;);"));
    const model = `system({ components: [{ name: "a", life: weibull({ shape: 2, scale: 1 }) }], failsWhen: or(["a"]) })`;
    times.set(
      "Interrupting a simulation",
      await interruptTime(kernel, `await mttf(${model}, { method: "crude", precision: 1e-6 })`),
    );
  }
  await kernel.stop();
  if (!argv) times.set("Launch to the end of a first cell that measures a model", await timeToFirstAnswer());
  return times;
}

const runs: Map<string, number>[][] = [[], []];
for (let start = 0; start < STARTS; start++) {
  runs[0].push(await measure());
  if (start < STARTS_OF_TSLAB) runs[1].push(await measure(STOCK_TSLAB));
}

const medianOf = (kernel: Map<string, number>[], name: string) =>
  kernel[0].has(name) ? median(kernel.map((times) => times.get(name) ?? 0)).toFixed(0) : "–";
printTable(
  [...runs[0][0].keys()].map((name) => ({
    "Wall ms": name,
    [`Meantime (median of ${STARTS})`]: medianOf(runs[0], name),
    [`tslab (median of ${STARTS_OF_TSLAB})`]: medianOf(runs[1], name),
  })),
);
