import { Redis } from "ioredis";
import { InputError } from "../../core/errors.js";
import { failureOf } from "../orders.js";
import type { Address } from "./address.js";
import { PREFIX } from "./protocol.js";

const SECONDS_TO_CONNECT = 5;
const MILLISECONDS_BETWEEN_RETRIES = 500;

const CAUSES: [RegExp, string][] = [
  [/ECONNREFUSED/, "nothing is listening there"],
  [/ENOTFOUND|EAI_AGAIN/, "the host's name is unknown"],
  [/^NOAUTH/, "it needs a password"],
  [/^WRONGPASS/, "it refused the user or the password"],
  [/ECONNRESET|Connection is closed/, "it closed the connection (a server with TLS needs rediss://)"],
];

/** What went wrong, in words that are safe to print. The error itself is not: it carries the command that failed. */
export function causeOf(error: unknown, { options: { password } }: Address): string {
  const { message } = failureOf(error);
  const text = message || String((error as NodeJS.ErrnoException).code);
  return CAUSES.find(([pattern]) => pattern.test(text))?.[1] ?? (password ? text.replaceAll(password, "…") : text);
}

/** Whether the server's access rules deny a command or a key, directly or within a script. */
export function isForbidden(error: unknown): boolean {
  return /NOPERM|ACL failure|user executing the script/.test(failureOf(error).message);
}

/** BullMQ checks the server with INFO, which hosted servers often deny. It works without. */
export async function queueOptionsOf(
  redis: Redis,
): Promise<{ connection: Redis; prefix: string; skipVersionCheck: boolean }> {
  const skipVersionCheck = await redis.info("server").then(() => false, isForbidden);
  return { connection: redis, prefix: PREFIX, skipVersionCheck };
}

/** Fails at the first sign of trouble. Once made, though, the connection mends itself, and commands wait for that. */
export async function connect(address: Address, signal: AbortSignal): Promise<Redis> {
  signal.throwIfAborted();
  const redis = new Redis({
    ...address.options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => MILLISECONDS_BETWEEN_RETRIES,
    disconnectTimeout: 0,
  });
  let fail: (error: unknown) => void = () => {};
  const timer = setTimeout(() => fail(`it did not answer within ${SECONDS_TO_CONNECT} s`), 1000 * SECONDS_TO_CONNECT);
  try {
    await new Promise((resolve, reject) => {
      fail = reject;
      signal.addEventListener("abort", fail);
      redis.on("error", fail);
      redis
        .connect()
        .then(() => redis.ping())
        .then(resolve, fail);
    });
    return redis;
  } catch (error) {
    redis.disconnect();
    signal.throwIfAborted();
    throw new InputError(`cannot use the queue at ${address.label}: ${causeOf(error, address)}`);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", fail);
  }
}
