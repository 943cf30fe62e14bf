import { InputError, LimitError, MethodError } from "../core/errors.js";
import type { Job } from "../core/job.js";

/** A kind of work that threads and other machines can do. Its items and results are plain data. */
export interface Craft<Item = never, Result = unknown> {
  /** What a queue calls it. */
  name: string;
  /** The URL of the module that exports it as `craft`, for threads to load. */
  url: string;
  /** Sets up once for all items that have `shared` in common. */
  prepare(shared: string): (item: Item, job: Job) => Promise<Result>;
  /** Checks of what comes over a queue. They throw an `InputError`. */
  loadChecks(): Promise<{ checkOrder(order: Order): void; checkResult(result: unknown): void }>;
}

/** Independent pieces of work, perhaps without end. */
export interface Work<Piece, Item, Result> {
  craft: Craft<Item, Result>;
  /** What every item needs. Asked for only if some leave this thread. */
  shared(): string;
  pieces: Iterator<Piece> | AsyncIterator<Piece>;
  /** A piece as it travels. */
  itemOf(piece: Piece): Item;
  /** Does a piece on the calling thread. Resolves to undefined if the job's time runs out first. */
  doHere(piece: Piece, stop: AbortSignal): Promise<Result | undefined>;
  /** Whether results must come in the order of their pieces, rather than as they are finished. */
  keepsOrder: boolean;
  /** The result of a piece that ends whatever thread or worker takes it. Without this, the whole work fails. */
  resultOfCrash?(error: CrashError): Result;
  whileWaiting?(): void;
}

export const MOST_ITEMS_IN_ORDER = 1000;

/** Items for one thread to work through in turn. */
export interface Order {
  shared: string;
  items: unknown[];
  /** No further item is begun after this long, so that others can take over the rest. */
  seconds: number;
}

export interface Delivery {
  /** For the first items of the order, or all of them. */
  results: unknown[];
  seconds: number;
}

/** A thread, or a place in a queue. It takes one order at a time. */
export interface Hand {
  /** Shorter orders than this would be mostly overhead. */
  readonly leastSeconds: number;
  /** Resolves once an order would be begun at once, or to false if this hand is of no use. */
  getReady(shared: string): Promise<boolean>;
  perform(order: Order): Promise<Delivery>;
  /** Gives the hand back, and stops what it is doing. */
  release(): void;
}

/** Where one job gets its hands. */
export interface Workforce {
  /** A further hand, if one is free and worth having for work that has gone on this long. */
  hire(seconds: number): Hand | undefined;
  /** Throws if the orders under way will never be done. */
  check?(): void;
  close?(): Promise<void>;
}

/** The thread or the worker that had an order died of it, most often for lack of memory. */
export class CrashError extends LimitError {
  override name = "CrashError";
}

/** An error on its way between threads or machines. */
export interface Failure {
  name: string;
  message: string;
}

export type Reply = { delivery: Delivery } | { failure: Failure };

export function failureOf(error: unknown): Failure {
  return error instanceof Error ? { name: error.name, message: error.message } : { name: "Error", message: `${error}` };
}

/** The delivery in a reply. A failure is thrown, as the class of error that it was. */
export function deliveryOf(reply: Reply): Delivery {
  if ("delivery" in reply) return reply.delivery;
  const { name, message } = reply.failure;
  throw new ([InputError, LimitError, MethodError, CrashError].find((kind) => kind.name === name) ?? Error)(message);
}
