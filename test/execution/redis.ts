import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { Redis } from "ioredis";
import { expect, onTestFinished } from "vitest";
import { PREFIX, queueName } from "../../src/execution/queue/protocol.js";
import { COMMAND, start, until } from "./processes.js";

export const PASSWORD = "s3cret/word";

export const tool = (name: string) => ({
  path: spawnSync(name, ["--version"]).error ? undefined : name,
  howToEnable: `install ${name}`,
});

/** A server that takes connections and says nothing. */
export async function muteServer() {
  const server = createServer((socket) => socket.resume().on("error", () => {})).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { server, port: (server.address() as AddressInfo).port };
}

export async function freePort(): Promise<number> {
  const { server, port } = await muteServer();
  await once(server.close(), "close");
  return port;
}

export async function serve(...flags: (string | number)[]) {
  const server = start("redis-server", [
    "--bind",
    "127.0.0.1",
    "--save",
    "",
    "--dir",
    tmpdir(),
    "--requirepass",
    PASSWORD,
    ...flags,
  ]);
  await until(() => server.stdout.includes("Ready to accept connections"));
  return server;
}

export async function startRedis() {
  const port = await freePort();
  const server = await serve("--port", port);
  const redis = new Redis({ host: "127.0.0.1", port, password: PASSWORD }).on("error", () => {});
  onTestFinished(() => redis.disconnect());
  return { server, port, redis, queue: `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}` };
}

export async function startWorker(queue: string, { command = COMMAND, env = {} } = {}) {
  const worker = start(process.execPath, [command, "worker", "--queue", queue, "--threads", 1], env);
  await until(() => /engine version.*\n|error/.test(worker.stderr));
  const [, engine] = /engine version (\w+)/.exec(worker.stderr) ?? expect.unreachable(worker.stderr);
  return Object.assign(worker, { engine });
}

export const activeJobs = (redis: Redis, engine: string) =>
  redis.lrange(`${PREFIX}:${queueName(engine)}:active`, 0, -1);
