// What callers and workers keep in Redis. Orders are BullMQ jobs; replies go to a stream for each caller.
import type { Redis } from "ioredis";
import * as v from "valibot";
import { checked } from "../checked.js";
import { decode, encode } from "../encoding.js";
import { MOST_ITEMS_IN_ORDER, type Reply } from "../orders.js";

export const PREFIX = "meantime";
export const MAX_ORDER_CHARACTERS = 64e6;
/** A caller that has not been heard of for this long is taken to be gone, and its orders are dropped. */
export const CALLER_SECONDS = 30;
/** Every key lapses this long after the last caller or worker renewed it, so that the killed leave nothing behind. */
export const KEY_SECONDS = 60;
/** What BullMQ keeps for a queue, beside its jobs. */
const QUEUE_KEYS = ["wait", "active", "id", "meta", "events", "marker", "stalled", "failed"];
const WORKER_SECONDS = 10;
const ROSTER = `${PREFIX}:workers`;

/** Each engine version has a queue of its own, so no worker of another ever gets its jobs. */
export const queueName = (engine: string): string => `engine-${engine}`;
const queueKey = (engine: string, key: string): string => `${PREFIX}:${queueName(engine)}:${key}`;
/** Exists while a caller still wants its orders done. */
export const callerKey = (caller: string): string => `${PREFIX}:caller:${caller}`;
export const repliesKey = (caller: string): string => `${PREFIX}:replies:${caller}`;

const word = v.pipe(v.string(), v.regex(/^[\w-]{1,64}$/));

export const envelopeSchema = v.object({ caller: word });

export const jobSchema = v.strictObject({
  caller: word,
  engine: word,
  order: v.strictObject({
    shared: v.pipe(v.string(), v.maxLength(MAX_ORDER_CHARACTERS)),
    items: v.pipe(v.array(v.unknown()), v.maxLength(MOST_ITEMS_IN_ORDER)),
    seconds: v.pipe(v.number(), v.minValue(0)),
  }),
});

export type JobData = v.InferOutput<typeof jobSchema>;

export const replySchema = v.union([
  v.strictObject({
    delivery: v.strictObject({ results: v.array(v.unknown()), seconds: v.pipe(v.number(), v.minValue(0)) }),
  }),
  v.strictObject({ failure: v.strictObject({ name: v.string(), message: v.string() }) }),
]);

// Every version reads this, to say why it has no workers: add fields, but change none.
const memberSchema = v.object({ id: word, engine: word, threads: v.pipe(v.number(), v.integer(), v.minValue(1)) });

export type Member = v.InferOutput<typeof memberSchema>;

/** The server's clock, which all machines agree on. */
async function secondsAt(redis: Redis): Promise<number> {
  return Number((await redis.time())[0]);
}

/** Lists a worker for the next few seconds. */
export async function signIn(redis: Redis, member: Member): Promise<void> {
  const now = await secondsAt(redis);
  await redis.zadd(ROSTER, now + WORKER_SECONDS, JSON.stringify(member));
  await redis.zremrangebyscore(ROSTER, 0, now);
  await redis.expire(ROSTER, WORKER_SECONDS);
  await renewQueue(redis, member.engine);
}

export async function renewQueue(redis: Redis, engine: string): Promise<void> {
  await Promise.all(QUEUE_KEYS.map((key) => redis.expire(queueKey(engine, key), KEY_SECONDS)));
}

/** In one step, so that no reply is left for a caller that has just gone. */
const REPLY_IF_WANTED = `
  if redis.call("exists", KEYS[1]) == 0 then return end
  redis.call("xadd", KEYS[2], "*", ARGV[1], ARGV[2])
  redis.call("expire", KEYS[2], ARGV[3])`;

export async function sendReply(redis: Redis, caller: string, jobId: string, reply: Reply): Promise<void> {
  await redis.eval(REPLY_IF_WANTED, 2, callerKey(caller), repliesKey(caller), jobId, encode(reply), CALLER_SECONDS);
}

export async function signOut(redis: Redis, member: Member): Promise<void> {
  await redis.zrem(ROSTER, JSON.stringify(member));
}

/** For the last worker to leave. Whoever comes next makes these again, and jobs that wait are left to their callers. */
export async function tidyQueue(redis: Redis, engine: string): Promise<void> {
  await renewQueue(redis, engine);
  if ((await listWorkers(redis)).some((member) => member.engine === engine)) return;
  await redis.del(["id", "meta", "events", "stalled", "stalled-check"].map((key) => queueKey(engine, key)));
}

export async function listWorkers(redis: Redis): Promise<Member[]> {
  const entries = await redis.zrangebyscore(ROSTER, await secondsAt(redis), "+inf");
  return entries.map((entry) => checked("an entry in the list of workers", memberSchema, decode(entry)));
}
