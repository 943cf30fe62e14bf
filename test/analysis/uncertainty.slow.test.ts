import { unavailability } from "meantime";
import { afterEach, expect, it } from "vitest";
import { PUMPS, timeless } from "../execution/models.js";
import { killAll } from "../execution/processes.js";
import { startRedis, startWorker, tool } from "../execution/redis.js";
import { describeWith } from "../kernel/tools.js";

const scale = { deviate: "lognormal", mean: 100, errorFactor: 2 };
const wearing = { ...PUMPS, components: [{ ...PUMPS.components[0], life: { family: "weibull", shape: 2, scale } }] };

afterEach(killAll);

describeWith("an uncertainty analysis", [tool("redis-server")], () => {
  it.each([
    ["simulated", wearing, 16],
    ["exact", { ...wearing, crews: {} }, 3000],
  ])("that is %s has the same bits on one thread, on three and on a queue", async (_, model, uncertainty) => {
    const { queue } = await startRedis();
    await startWorker(queue);
    const run = (placement) => unavailability(model, { uncertainty, seed: 4, ...placement }).then(timeless);
    const alone = await run({ threads: 1 });
    expect(alone.uncertainty.draws).toBe(uncertainty);
    expect(await run({ threads: 3 })).toStrictEqual(alone);
    expect(await run({ queue })).toStrictEqual(alone);
  });

  it("gives the draws that it has at the time limit", async () => {
    const result = await unavailability(wearing, { uncertainty: 1e6, timeLimit: 3 });
    expect(result.converged).toBe(false);
    expect(result.warnings[0]).toMatch(/The time limit came after [\d,]+ of 1,000,000 draws/);
  });
});
