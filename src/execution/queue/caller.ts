import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue, type QueueOptions } from "bullmq";
import type { Redis } from "ioredis";
import { InputError, LimitError } from "../../core/errors.js";
import { checked } from "../checked.js";
import { decode } from "../encoding.js";
import { type Craft, type Delivery, deliveryOf, type Hand, type Order, type Workforce } from "../orders.js";
import { engineVersion } from "../version.js";
import { type Address, addressOf } from "./address.js";
import { causeOf, connect, queueOptionsOf } from "./connection.js";
import {
  CALLER_SECONDS,
  callerKey,
  type JobData,
  KEY_SECONDS,
  listWorkers,
  MAX_ORDER_CHARACTERS,
  type Member,
  queueName,
  renewQueue,
  repliesKey,
  replySchema,
} from "./protocol.js";

const LEAST_ORDER_SECONDS = 0.1;
/** One order in hand and one waiting, so that no thread idles while messages travel. */
const ORDERS_FOR_EACH_THREAD = 2;
const MOST_ORDERS = 4096;
const MOST_SENDINGS = 5;
// Patience is counted in rounds, not read off a clock, so that a laptop's sleep does not use it up.
const MILLISECONDS_BETWEEN_ROUNDS = 500;
const ROUNDS_FOR_FIRST_WORKER = 10;
const ROUNDS_FOR_RECOVERY = 40;
const MILLISECONDS_TO_LEAVE = 1000;

/** The workers of a queue, as one job's workforce. */
export async function hireWorkers(craft: Craft, queue: string, signal: AbortSignal): Promise<Workforce> {
  const address = addressOf(queue);
  const engine = engineVersion();
  const { checkResult } = await craft.loadChecks();
  const redis = await connect(address, signal);
  return new Caller({ address, engine, craftName: craft.name, checkResult }, redis, await queueOptionsOf(redis));
}

interface Terms {
  address: Address;
  engine: string;
  craftName: string;
  checkResult(result: unknown): void;
}

interface OpenOrder {
  order: Order;
  sendings: number;
  /** Whether Redis had no job for it in the last round. A reply may have been on its way. */
  wasMissing: boolean;
  settle(reply: string): void;
}

class Caller implements Workforce {
  private readonly id = randomUUID();
  private readonly queue: Queue<JobData>;
  private readonly listener: Redis;
  private readonly open = new Map<string, OpenOrder>();
  private readonly timer = setInterval(() => this.makeRound(), MILLISECONDS_BETWEEN_ROUNDS);
  private capacity = 0;
  private hired = 0;
  private orders = 0;
  private roundsUnanswered = 0;
  private roundsIgnored = 0;
  private patience = ROUNDS_FOR_FIRST_WORKER;
  private failure: Error | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly terms: Terms,
    private readonly redis: Redis,
    options: QueueOptions,
  ) {
    // Lost connections are noticed by the rounds.
    this.queue = new Queue<JobData>(queueName(terms.engine), {
      ...options,
      streams: { events: { maxLen: 100 } },
    }).on("error", () => {});
    this.listener = redis.duplicate().on("error", () => {});
    this.watch(this.listen());
    this.makeRound();
  }

  hire(): Hand | undefined {
    if (this.hired >= this.capacity) return undefined;
    this.hired++;
    return {
      leastSeconds: LEAST_ORDER_SECONDS,
      getReady: async () => true,
      perform: (order) => this.perform(order),
      release: () => this.hired--,
    };
  }

  check(): void {
    if (this.failure) throw this.failure;
  }

  close(): Promise<void> {
    this.closing ??= this.leave();
    return this.closing;
  }

  private async perform(order: Order): Promise<Delivery> {
    const size = order.items.reduce<number>((sum, item) => sum + String(item).length, order.shared.length);
    if (size > MAX_ORDER_CHARACTERS) {
      throw new LimitError(`a model sent over a queue takes at most ${MAX_ORDER_CHARACTERS / 1e6} MB as JSON`);
    }
    const jobId = `${this.id}-${this.orders++}`;
    const reply = await new Promise<string>((settle) => {
      const open = { order, sendings: 0, wasMissing: false, settle };
      this.open.set(jobId, open);
      this.watch(this.send(jobId, open));
    });
    const delivery = deliveryOf(checked("a worker's reply", replySchema, decode(reply)));
    if (delivery.results.length > order.items.length) throw new InputError("a worker's reply has too many results");
    for (const result of delivery.results) this.terms.checkResult(result);
    return delivery;
  }

  private async send(jobId: string, open: OpenOrder): Promise<void> {
    if (open.sendings++ >= MOST_SENDINGS)
      throw new Error(`a job was lost ${MOST_SENDINGS} times: see the workers' logs`);
    const data = { caller: this.id, engine: this.terms.engine, order: open.order };
    await this.queue.add(this.terms.craftName, data, { jobId, removeOnComplete: true, removeOnFail: true });
    await Promise.all([this.renew(jobId), renewQueue(this.redis, this.terms.engine)]);
  }

  /** Resolves to whether Redis still has the job. */
  private async renew(jobId: string): Promise<boolean> {
    return (await this.redis.expire(this.queue.toKey(jobId), KEY_SECONDS)) > 0;
  }

  /** A job that was done twice has two replies. The second finds its order closed, so it counts once. */
  private async listen(): Promise<void> {
    const key = repliesKey(this.id);
    while (!this.closing) {
      const entries = (await this.listener.xread("COUNT", 100, "BLOCK", 0, "STREAMS", key, "0"))?.[0][1] ?? [];
      for (const [, [jobId, reply]] of entries) {
        this.open.get(jobId)?.settle(reply);
        this.open.delete(jobId);
        this.roundsIgnored = 0;
      }
      if (entries.length > 0) await this.listener.xdel(key, ...entries.map(([id]) => id));
    }
  }

  private makeRound(): void {
    if (this.roundsUnanswered++ === 0) this.watch(this.checkIn());
    if (this.roundsUnanswered > ROUNDS_FOR_RECOVERY) this.fail("it has stopped answering");
  }

  /** Tells workers that we are still here, counts them, and sends again what Redis or a worker has dropped. */
  private async checkIn(): Promise<void> {
    await this.redis.set(callerKey(this.id), "", "EX", CALLER_SECONDS);
    this.countIn(await listWorkers(this.redis));
    const lookUps = [...this.open].map(async ([jobId, open]) => {
      const isMissing = !(await this.renew(jobId));
      const isLost = isMissing && open.wasMissing && this.open.has(jobId) && !this.closing;
      open.wasMissing = isMissing && !isLost;
      if (isLost) await this.send(jobId, open);
    });
    await Promise.all([...lookUps, renewQueue(this.redis, this.terms.engine), this.checkTaken()]);
    this.roundsUnanswered = 0;
  }

  /** A worker may be on the list and still be unable to take a job. */
  private async checkTaken(): Promise<void> {
    const isIgnored = this.open.size > 0 && (await this.redis.llen(this.queue.toKey("active"))) === 0;
    this.roundsIgnored = isIgnored ? this.roundsIgnored + 1 : 0;
    // Workers that have left are reported first, in their own words.
    if (this.roundsIgnored > ROUNDS_FOR_RECOVERY && this.capacity > 0)
      this.fail("its workers take no jobs: see their logs");
  }

  private countIn(workers: Member[]): void {
    const { engine } = this.terms;
    const threads = workers.reduce((sum, worker) => sum + (worker.engine === engine ? worker.threads : 0), 0);
    this.capacity = Math.min(MOST_ORDERS, ORDERS_FOR_EACH_THREAD * threads);
    this.patience = threads > 0 ? ROUNDS_FOR_RECOVERY : this.patience - 1;
    if (this.patience > 0) return;
    const others = [...new Set(workers.map((worker) => worker.engine))].join(", ");
    this.fail(
      workers.length === 0
        ? "it has no workers. Run `meantime worker --queue URL` on each machine"
        : `its workers are refused, because their engine version (${others}) is not ours (${engine}). ` +
            "Install the same Meantime and Node on every machine",
    );
  }

  private watch(activity: Promise<void>): void {
    activity.catch((error) => this.fail(causeOf(error, this.terms.address)));
  }

  private fail(cause: string): void {
    this.failure ??= new InputError(`cannot use the queue at ${this.terms.address.label}: ${cause}`);
  }

  private async leave(): Promise<void> {
    clearInterval(this.timer);
    this.listener.disconnect();
    const tidying = Promise.allSettled([
      this.redis.del(callerKey(this.id), repliesKey(this.id)),
      ...[...this.open.keys()].map((jobId) => this.queue.remove(jobId)),
    ]);
    await Promise.race([tidying, sleep(MILLISECONDS_TO_LEAVE, undefined, { ref: false })]);
    this.queue.close().catch(() => {});
    this.redis.disconnect();
  }
}
