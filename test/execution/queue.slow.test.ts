import { join } from "node:path";
import { Queue } from "bullmq";
import { lifetimes, sweep, unavailability, unreliability } from "meantime";
import { afterEach, describe, expect, it, onTestFinished } from "vitest";
import { taskFor } from "../../src/execution/converge.js";
import { addressOf } from "../../src/execution/queue/address.js";
import { callerKey, PREFIX, queueName, repliesKey } from "../../src/execution/queue/protocol.js";
import { scratchFolder } from "../formats/helpers.js";
import { describeWith } from "../kernel/tools.js";
import { PUMPS, pairWith, SAMPLED, timeless } from "./models.js";
import { COMMAND, installIn, killAll, meantime, start, until } from "./processes.js";
import { activeJobs, freePort, muteServer, PASSWORD, serve, startRedis, startWorker, tool } from "./redis.js";

const { folder, save } = scratchFolder();
const pumps = save("pumps.json", JSON.stringify(PUMPS));
const CRUDE = { method: "crude", precision: 0.02, seed: 9 } as const;
const ENDLESS = { method: "crude", precision: 1e-5, maxEvents: 1e12 } as const;
const ESTIMATE = ["estimate", pumps, "--measure", "mttf", "--method", "crude", "--seed", 1, "--json"];

afterEach(killAll);

describe("a queue's URL", () => {
  it("is read with its user, password and database, and labelled without the first two", () => {
    expect(addressOf("rediss://ann:a%2Fb@redis.example/3")).toEqual({
      label: "rediss://redis.example:6379/3",
      options: {
        host: "redis.example",
        port: 6379,
        db: 3,
        username: "ann",
        password: "a/b",
        tls: { servername: "redis.example" },
      },
    });
  });

  it.each([
    "s3cret@host:6379",
    "http://:s3cret@host",
    "redis://ann:12/s3cret@host",
    "redis://ann:1#s3cret@host",
    "redis://:s3cret%@host",
    6379,
  ])("is refused without being quoted (%#)", (url) => {
    expect(() => addressOf(url)).toThrow(/^queue must be a URL(?!.*s3cret)/);
  });

  it("gives a clear error, and no hang, where nothing listens or nothing answers", async () => {
    const { server, port } = await muteServer();
    onTestFinished(() => void server.close());
    const errorAt = (port: number) =>
      unavailability(PUMPS, { ...CRUDE, queue: `redis://:s3cret@127.0.0.1:${port}` }).catch((error) => error.message);
    const closed = await freePort();
    expect(await errorAt(closed)).toBe(
      `cannot use the queue at redis://127.0.0.1:${closed}: nothing is listening there`,
    );
    expect(await errorAt(port)).toContain("it did not answer within 5 s");
  });
});

describeWith("a queue on a real Redis", [tool("redis-server")], () => {
  it("gives the same bits as one thread, though one of two workers is killed in the middle of a job", async () => {
    const { queue, redis } = await startRedis();
    const [victim, survivor] = await Promise.all([startWorker(queue), startWorker(queue)]);
    const options = {
      ...CRUDE,
      grid: { "pump.life.scale": [50, 60, 70, 80], "crews.count": [1, 2] },
      measure: "unavailability",
    } as const;
    const running = sweep(PUMPS, { ...options, queue });
    // Each has one thread, so with two jobs active each holds one.
    await until(async () => (await activeJobs(redis, victim.engine)).length === 2);
    victim.child.kill("SIGKILL");
    const stalls = redis.duplicate();
    const sawStall = until(async () =>
      JSON.stringify(await stalls.xrange(`${PREFIX}:${queueName(victim.engine)}:events`, "-", "+")).includes("stalled"),
    );
    const [rows] = await Promise.all([running, sawStall]).finally(() => stalls.disconnect());
    expect(rows).toStrictEqual(await sweep(PUMPS, { ...options, threads: 1 }));

    const estimate = await unavailability(PUMPS, { ...CRUDE, queue });
    expect(timeless(estimate)).toStrictEqual(timeless(await unavailability(PUMPS, { ...CRUDE, threads: 1 })));
    for (const { model, ...options } of SAMPLED) {
      const run = (placement: object) =>
        unreliability(model, { ...options, maxEvents: 2e5, ...placement }).then(timeless);
      expect(await run({ queue })).toStrictEqual(await run({ threads: 1 }));
    }
    const some = { count: 5000, horizon: 200, seed: 2 };
    expect(timeless(await lifetimes(PUMPS, { ...some, queue }))).toEqual(timeless(await lifetimes(PUMPS, some)));
    const unseen = { points: [{}], measure: "mtbf", method: "crude", maxEvents: 1e5 } as const;
    expect((await sweep(pairWith(1e-12), { ...unseen, queue }))[0].upper).toBe(Infinity);

    survivor.child.kill("SIGTERM");
    expect((await survivor.ended).code).toBe(0);
    expect(survivor.stderr + victim.stderr).not.toContain("s3cret");
  });

  it("stops a worker's job at the caller's abort or time limit, and leaves nothing of it behind", async () => {
    const { queue, redis } = await startRedis();
    const { engine } = await startWorker(queue);
    const controller = new AbortController();
    const running = sweep(PUMPS, { ...ENDLESS, points: [{}, {}], measure: "mttf", queue, signal: controller.signal });
    await until(async () => (await activeJobs(redis, engine)).length === 1);
    controller.abort(new Error("enough"));
    await expect(running).rejects.toThrow("enough");
    expect((await unavailability(PUMPS, { ...ENDLESS, queue, timeLimit: 0.5 })).converged).toBe(false);
    await until(async () => !(await redis.keys("*")).some((key) => /\w{8}-\w{4}-/.test(key)));
  });

  it("carries on when Redis restarts empty, and when a worker leaves and another comes", async () => {
    const { queue, redis, server, port } = await startRedis();
    const first = await startWorker(queue);
    const options = { ...CRUDE, precision: 0.012 };
    const running = unavailability(PUMPS, { ...options, queue });
    await until(async () => (await activeJobs(redis, first.engine)).length === 1);
    server.child.kill("SIGKILL");
    await server.ended;
    await serve("--port", port);
    await until(async () => (await activeJobs(redis, first.engine)).length === 1);
    first.child.kill("SIGINT");
    await startWorker(queue);
    expect(timeless(await running)).toStrictEqual(timeless(await unavailability(PUMPS, { ...options, threads: 1 })));
    expect((await first.ended).code).toBe(0);
  });

  it("says so when the password is wrong or missing, there are no workers, or they are of another version", async () => {
    const { queue, port } = await startRedis();
    const other = await startWorker(`${queue}/1`, { command: installIn(folder, "simulation/crude.js") });
    const cases = [
      [`redis://:s3cret-no@127.0.0.1:${port}`, "it refused the user or the password"],
      [`redis://127.0.0.1:${port}`, "it needs a password"],
      [queue, "it has no workers"],
      [`${queue}/1`, `its workers are refused, because their engine version (${other.engine})`],
    ];
    const runs = await Promise.all(cases.map(([url]) => meantime(...ESTIMATE, "--queue", url).ended));
    runs.push(await meantime("worker", "--queue", cases[0][0]).ended);
    for (const [i, { stderr, code }] of runs.entries()) {
      expect(stderr.trimEnd().split("\n")).toEqual([expect.stringContaining(cases[i % cases.length][1])]);
      expect([code, stderr.includes("s3cret")]).toEqual([2, false]);
    }
  });

  it("has workers refuse malformed jobs, and go on", async () => {
    const { queue, redis } = await startRedis();
    const { engine } = await startWorker(queue);
    const task = taskFor({ measure: "mttf", episode: { kind: "life" }, sampler: { name: "crude" } }, 1);
    const batches = (changes: object, items: unknown[] = [0]) => ({
      shared: JSON.stringify({ model: PUMPS, task, ...changes }),
      items,
    });
    const point = (options: object) => ({
      shared: "",
      items: [JSON.stringify({ measure: "mttf", options, seed: 1, model: PUMPS })],
    });
    const jobs: [name: string, order: object, reply: string, engine?: string][] = [
      ["./batches.js", batches({}), "a job's name must be one of batches, points"],
      ["batches", batches({}), "a job's engine version must be", "other"],
      ["batches", { ...batches({}), craftUrl: "x" }, "malformed at order.craftUrl"],
      ["batches", batches({}, [-1]), "list of batches is malformed"],
      ["batches", batches({ task: { ...task, batchEffort: 1e15 } }), "malformed at task.batchEffort"],
      [
        "batches",
        batches({ task: { ...task, plan: { ...task.plan, sampler: { name: "crude", x: "y" } } } }),
        "sampler.x",
      ],
      ["batches", batches({ model: { ...PUMPS, crews: 3 } }), "crews must be an object"],
      ["points", point({ threads: 99 }), "has no option"],
      ["points", { shared: "", items: ["{"] }, "not JSON"],
      ["batches", batches({}), '"replications"'],
    ];
    await redis.set(callerKey("test"), "");
    const sender = new Queue(queueName(engine), { connection: redis, prefix: PREFIX }).on("error", () => {});
    await sender.add("batches", "no envelope");
    for (const [name, order, , version = engine] of jobs) {
      await sender.add(name, { caller: "test", engine: version, order: { ...order, seconds: 1 } });
    }
    await until(async () => (await redis.xlen(repliesKey("test"))) === jobs.length);
    const replies = (await redis.xrange(repliesKey("test"), "-", "+")).map(([, [, reply]]) => reply);
    expect(replies).toEqual(jobs.map(([, , reply]) => expect.stringContaining(reply)));
  });
});

describeWith("a queue over TLS", [tool("redis-server"), tool("openssl")], () => {
  it("works with a trusted certificate and a password from the environment, and refuses one that is not trusted", async () => {
    const [key, certificate, port] = [join(folder, "key.pem"), join(folder, "certificate.pem"), await freePort()];
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    await start("openssl", [...request.split(" "), "-keyout", key, "-out", certificate]).ended;
    await serve(
      "--port",
      0,
      "--tls-port",
      port,
      "--tls-key-file",
      key,
      "--tls-cert-file",
      certificate,
      "--tls-auth-clients",
      "no",
    );
    const queue = `rediss://127.0.0.1:${port}`;
    const env = { NODE_EXTRA_CA_CERTS: certificate, MEANTIME_QUEUE_PASSWORD: PASSWORD };
    await startWorker(queue, { env });
    const [queued, local] = await Promise.all([
      start(process.execPath, [COMMAND, ...ESTIMATE, "--queue", queue], env).ended,
      meantime(...ESTIMATE).ended,
    ]);
    expect(timeless(JSON.parse(queued.stdout))).toEqual(timeless(JSON.parse(local.stdout)));
    await expect(unavailability(PUMPS, { ...CRUDE, queue })).rejects.toThrow(/self.signed certificate/);
  });
});
