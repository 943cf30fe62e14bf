// What a worker does with one job.
import type { Job } from "bullmq";
import type { Redis } from "ioredis";
import { checkChoice } from "../../core/checks.js";
import { checked } from "../checked.js";
import { type Craft, type Delivery, failureOf, type Order, type Reply } from "../orders.js";
import { borrowThread, returnThread } from "../threads/pool.js";
import { engineVersion } from "../version.js";
import { callerKey, envelopeSchema, jobSchema } from "./protocol.js";

const MILLISECONDS_BETWEEN_LOOKS = 250;

/** Hands a job back to its caller, undone. */
export const UNDONE: Delivery = { results: [], seconds: 0 };

export const callerOf = (job: Job): string => checked("a job", envelopeSchema, job.data).caller;

/** Undefined if the caller has gone away. */
export async function replyTo(
  job: Job,
  redis: Redis,
  crafts: readonly Craft[],
  signal: AbortSignal,
): Promise<Reply | undefined> {
  const key = callerKey(callerOf(job));
  const isWanted = async () => (await redis.exists(key)) > 0;
  if (!(await isWanted())) return undefined;
  try {
    const delivery = await performWhile(isWanted, ...(await checkedJob(job, crafts)), signal);
    return delivery && { delivery };
  } catch (error) {
    return { failure: failureOf(error) };
  }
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
        if (signal.aborted) resolve(UNDONE);
        else isWanted().then((wanted) => wanted || resolve(undefined), reject);
      }, MILLISECONDS_BETWEEN_LOOKS);
      thread.perform(craft, order).then(resolve, reject);
    });
  } finally {
    clearInterval(timer);
    returnThread(thread);
  }
}
