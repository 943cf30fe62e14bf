import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { InputError } from "../../core/errors.js";
import { type Craft, CrashError, failureOf } from "../orders.js";
import { startThreads } from "../threads/pool.js";
import { checkCodeUnchanged, engineVersion } from "../version.js";
import { type Address, addressOf } from "./address.js";
import { causeOf, connect, isForbidden, queueOptionsOf } from "./connection.js";
import { callerOf, replyTo, UNDONE } from "./perform.js";
import { type Member, queueName, sendReply, signIn, signOut, tidyQueue } from "./protocol.js";

/** A killed worker's job goes to another once its lock has lapsed. If that one dies too, the job is the likely cause. */
const STALLING = { lockDuration: 6000, stalledInterval: 1000, maxStalledCount: 1 };
const KEEP_NONE = { removeOnComplete: { count: 0 }, removeOnFail: { count: 0 } };
const MILLISECONDS_BETWEEN_SIGN_INS = 2000;
const MILLISECONDS_TO_LEAVE = 3000;

export interface Service {
  crafts: readonly Craft[];
  threads: number;
  /** Ends the service. Jobs under way go back to their callers. */
  signal: AbortSignal;
  log(line: string): void;
}

/** Does a queue's jobs until the signal comes. They run on threads, so this one is always free to renew their locks. */
export async function serveQueue(queue: string, service: Service): Promise<void> {
  const address = addressOf(queue);
  const engine = engineVersion();
  const redis = await connect(address, service.signal);
  try {
    const threads = await startThreads(service.threads);
    await new QueueWorker({ id: randomUUID(), engine, threads }, redis, address, service).serve();
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`cannot use the queue at ${address.label}: ${causeOf(error, address)}`);
  } finally {
    redis.disconnect();
  }
}

class QueueWorker {
  /** Aborted, with the cause, when this worker can be of no further use. */
  private readonly unfit = new AbortController();
  private readonly ending: AbortSignal;
  private lastTrouble = "";

  constructor(
    private readonly member: Member,
    private readonly redis: Redis,
    private readonly address: Address,
    private readonly service: Service,
  ) {
    this.ending = AbortSignal.any([service.signal, this.unfit.signal]);
  }

  async serve(): Promise<void> {
    const { member, redis, ending } = this;
    const { engine, threads } = member;
    await signIn(redis, member);
    const options = { ...(await queueOptionsOf(redis)), concurrency: threads, ...STALLING, ...KEEP_NONE };
    const worker = new Worker(queueName(engine), (job) => this.answer(job), options)
      .on("error", (error) => this.report(error))
      .on("failed", (job, error) => this.drop(job, error));
    const ready = worker.waitUntilReady().catch((error) => this.unfit.abort(error));
    const timer = setInterval(() => {
      if (this.isCurrent() && redis.status === "ready") signIn(redis, member).catch((error) => this.report(error));
    }, MILLISECONDS_BETWEEN_SIGN_INS);
    this.service.log(
      `Working for ${this.address.label} on ${threads} thread${threads > 1 ? "s" : ""}, engine version ${engine}.`,
    );

    if (!ending.aborted) await once(ending, "abort");
    clearInterval(timer);
    // BullMQ throws where nothing can catch it if it is closed while it connects.
    const leaving = Promise.all([signOut(redis, member), ready.then(() => worker.close())])
      .then(() => tidyQueue(redis, engine))
      .catch(() => {});
    await Promise.race([leaving, sleep(MILLISECONDS_TO_LEAVE, undefined, { ref: false })]);
    this.unfit.signal.throwIfAborted();
  }

  private async answer(job: Job): Promise<void> {
    const found = await replyTo(job, this.redis, this.service.crafts, this.ending);
    if (!found) return;
    // Threads load code as they need it, so only afterwards can we tell that all of it was of our version.
    const reply = this.isCurrent() ? found : { delivery: UNDONE };
    if ("failure" in reply) this.service.log(`A job failed: ${reply.failure.message}`);
    await sendReply(this.redis, callerOf(job), String(job.id), reply);
  }

  private async drop(job: Job | undefined, error: Error): Promise<void> {
    this.service.log(`Dropped a job: ${causeOf(error, this.address)}`);
    if (isForbidden(error)) this.unfit.abort(error);
    if (!job || !error.message.includes("stalled")) return;
    const failure = failureOf(new CrashError("two workers died during this work, perhaps for lack of memory"));
    try {
      await sendReply(this.redis, callerOf(job), String(job.id), { failure });
    } catch (trouble) {
      this.report(trouble);
    }
  }

  private isCurrent(): boolean {
    try {
      checkCodeUnchanged();
      return true;
    } catch (error) {
      this.unfit.abort(error);
      return false;
    }
  }

  /** A lost connection may come back. A missing permission will not. */
  private report(error: unknown): void {
    if (isForbidden(error)) this.unfit.abort(error);
    const trouble = `Trouble with ${this.address.label}, still trying: ${causeOf(error, this.address)}`;
    if (trouble !== this.lastTrouble && !this.ending.aborted) this.service.log(trouble);
    this.lastTrouble = trouble;
  }
}
