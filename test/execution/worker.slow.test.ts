import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { sweep } from "meantime";
import { afterEach, expect, it } from "vitest";
import { PREFIX, queueName } from "../../src/execution/queue/protocol.js";
import { scratchFolder } from "../formats/helpers.js";
import { describeWith } from "../kernel/tools.js";
import { PUMPS } from "./models.js";
import { installIn, killAll, meantime, until } from "./processes.js";
import { activeJobs, startRedis, startWorker, tool } from "./redis.js";

const { folder, save } = scratchFolder();
const OPTIONS = { grid: { "pump.count": [3, 4] }, measure: "unavailability", seed: 1 } as const;

afterEach(killAll);

async function userWithout(command: string) {
  const { redis, port, queue } = await startRedis();
  await redis.acl("SETUSER", "limited", "on", ">word", "~*", "&*", "+@all", `-${command}`);
  return { queue, limited: `redis://limited:word@127.0.0.1:${port}` };
}

describeWith("a worker", [tool("redis-server")], () => {
  it("hands its jobs back and exits once its files are updated", async () => {
    const { queue } = await startRedis();
    const command = installIn(folder);
    const updated = await startWorker(queue, { command });
    const change = "const { log } = Math; Math.log = (x) => 1.01 * log(x);";
    appendFileSync(join(command, "../../src/execution/batches.js"), change);
    const running = sweep(PUMPS, { ...OPTIONS, queue });
    expect(await updated.ended).toMatchObject({ code: 2, stderr: expect.stringContaining("restart it") });
    await startWorker(queue);
    expect(await running).toStrictEqual(await sweep(PUMPS, { ...OPTIONS, threads: 1 }));
  });

  it("works without INFO, as does its caller", async () => {
    const { limited } = await userWithout("info");
    await startWorker(limited);
    expect(await sweep(PUMPS, { ...OPTIONS, queue: limited })).toStrictEqual(await sweep(PUMPS, OPTIONS));
  });

  it.each(["eval", "bzpopmin"])("exits with the cause if it may not run %s", async (command) => {
    const { limited } = await userWithout(command);
    const { code, stderr } = await meantime("worker", "--queue", limited, "--threads", 1).ended;
    expect([code, stderr]).toEqual([2, expect.stringMatching(`error: .*'${command}'`)]);
  });

  it("gives an error for a point that exhausts its memory, and goes on", async () => {
    const { queue } = await startRedis();
    await startWorker(queue, { env: { NODE_OPTIONS: "--max-old-space-size=48" } });
    const rows = await sweep({ ...PUMPS, crews: {} }, { ...OPTIONS, grid: { "pump.count": [3, 2_000_000, 4] }, queue });
    expect(rows.map(({ error }) => error)).toEqual([null, "a thread ran out of memory", null]);
  });

  it("gives an error for a point that two workers have died of, and takes it no further", async () => {
    const { queue, redis } = await startRedis();
    const endless = { measure: "mttf", method: "crude", precision: 1e-5, maxEvents: 1e12 } as const;
    let worker = await startWorker(queue);
    const running = sweep(PUMPS, { ...endless, points: [{}], queue });
    const jobKey = async () => `${PREFIX}:${queueName(worker.engine)}:${(await activeJobs(redis, worker.engine))[0]}`;
    for (const starts of ["1", "2"]) {
      // BullMQ counts the attempts started in `ats`.
      await until(async () => (await redis.hget(await jobKey(), "ats")) === starts);
      worker.child.kill("SIGKILL");
      worker = await startWorker(queue);
    }
    expect((await running)[0].error).toContain("two workers died");
  });

  it("leaves no key that lasts, even when it and its caller are killed", async () => {
    const { queue, redis } = await startRedis();
    const { engine, child } = await startWorker(queue);
    const flags = "--vary crews.count=1..4 --measure mttf --method crude --precision 1e-5 --max-events 1e12".split(" ");
    const caller = meantime("sweep", save("pumps.json", JSON.stringify(PUMPS)), ...flags, "--queue", queue);
    await until(async () => (await activeJobs(redis, engine)).length === 1);
    // BullMQ makes its set of jobs to check anew each second, so a kill may come before that is given its time.
    const lasting = async () => {
      const keys = (await redis.keys("*")).filter((key) => !key.endsWith(":stalled"));
      const lives = await Promise.all(keys.map((key) => redis.ttl(key)));
      return keys.filter((_, i) => lives[i] === -1);
    };
    await until(async () => (await lasting()).length === 0);
    for (const each of [child, caller.child]) each.kill("SIGKILL");
    await caller.ended;
    expect(await lasting()).toEqual([]);
  });
});
