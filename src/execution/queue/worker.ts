import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { checkChoice } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { checked } from "../checked.js";
import { encode } from "../encoding.js";
import { type Craft, type Delivery, failureOf, type Order, type Reply } from "../orders.js";
import { borrowThread, returnThread } from "../threads/pool.js";
import { engineVersion } from "../version.js";
import { addressOf } from "./address.js";
import { causeOf, connect } from "./connection.js";
import {
  CALLER_SECONDS,
  callerKey,
  envelopeSchema,
  jobSchema,
  PREFIX,
  queueName,
  repliesKey,
  signIn,
  signOut,
} from "./protocol.js";

/** A killed worker's job goes to another once its lock has lapsed and a check has seen that. */
const STALLING = { lockDuration: 6000, stalledInterval: 1000, maxStalledCount: 2 };
const MILLISECONDS_BETWEEN_SIGN_INS = 2000;
const MILLISECONDS_BETWEEN_LOOKS = 250;
const MILLISECONDS_TO_LEAVE = 3000;
const NOTHING: Delivery = { results: [], seconds: 0 };

export interface Service {
  crafts: readonly Craft[];
  threads: number;
  /** Ends the service. Jobs under way go back to their callers. */
  signal: AbortSignal;
  log(line: string): void;
}

/** Does a queue's jobs until the signal comes. They run on threads, so this one is always free to renew their locks. */
export async function serveQueue(queue: string, service: Service): Promise<void> {
  const { threads, signal, log } = service;
  const address = addressOf(queue);
  const member = { id: randomUUID(), engine: engineVersion(), threads };
  const redis = await connect(address, signal);
  let lastTrouble = "";
  const report = (error: unknown) => {
    const trouble = `Trouble with ${address.label}, still trying: ${causeOf(error, address)}`;
    if (trouble !== lastTrouble && !signal.aborted) log(trouble);
    lastTrouble = trouble;
  };
  await signIn(redis, member).catch((error) => {
    redis.disconnect();
    throw new InputError(`cannot use the queue at ${address.label}: ${causeOf(error, address)}`);
  });
  const options = { connection: redis, prefix: PREFIX, concurrency: threads, ...STALLING };
  const worker = new Worker(queueName(member.engine), (job) => answer(job, redis, service), options)
    .on("error", report)
    .on("failed", (_, error) => log(`Dropped a job: ${causeOf(error, address)}`));
  const timer = setInterval(() => {
    if (redis.status === "ready") signIn(redis, member).catch(report);
  }, MILLISECONDS_BETWEEN_SIGN_INS);
  log(`Working for ${address.label} on ${threads} thread${threads > 1 ? "s" : ""}, engine version ${member.engine}.`);

  if (!signal.aborted) await once(signal, "abort");
  clearInterval(timer);
  const leaving = Promise.allSettled([signOut(redis, member), worker.close()]);
  await Promise.race([leaving, sleep(MILLISECONDS_TO_LEAVE, undefined, { ref: false })]);
  redis.disconnect();
}

async function answer(job: Job, redis: Redis, service: Service): Promise<void> {
  const { caller } = checked("a job", envelopeSchema, job.data);
  const isWanted = async () => (await redis.exists(callerKey(caller))) > 0;
  if (!(await isWanted())) return;
  let reply: Reply | undefined;
  try {
    const delivery = await performWhile(isWanted, ...(await checkedJob(job, service.crafts)), service.signal);
    reply = delivery && { delivery };
  } catch (error) {
    reply = { failure: failureOf(error) };
    service.log(`A job failed: ${reply.failure.message}`);
  }
  if (!reply) return;
  const key = repliesKey(caller);
  await redis.multi().xadd(key, "*", String(job.id), encode(reply)).expire(key, CALLER_SECONDS).exec();
}

/** A job names one of our crafts and gives it data. Nothing in it is ever run or loaded. */
async function checkedJob({ name, data }: Job, crafts: readonly Craft[]): Promise<[Craft, Order]> {
  const { engine, order } = checked("a job", jobSchema, data);
  checkChoice("a job's engine version", engine, [engineVersion()]);
  const names = crafts.map((craft) => craft.name);
  const craft = crafts[names.indexOf(checkChoice("a job's name", name, names))];
  (await craft.loadChecks()).checkOrder(order);
  return [craft, order];
}

/** Resolves to undefined if the caller goes away, and to an empty delivery if this worker does. */
async function performWhile(
  isWanted: () => Promise<boolean>,
  craft: Craft,
  order: Order,
  signal: AbortSignal,
): Promise<Delivery | undefined> {
  const thread = borrowThread();
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      timer = setInterval(() => {
        if (signal.aborted) resolve(NOTHING);
        else isWanted().then((wanted) => wanted || resolve(undefined), reject);
      }, MILLISECONDS_BETWEEN_LOOKS);
      thread.perform(craft, order).then(resolve, reject);
    });
  } finally {
    clearInterval(timer);
    returnThread(thread);
  }
}
