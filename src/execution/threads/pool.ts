import { availableParallelism } from "node:os";
import { type Craft, failureOf, type Hand, type Workforce } from "../orders.js";
import { Thread } from "./thread.js";

/** About what it costs to start a thread. Each time that a job has run this long, its threads may double. */
const SECONDS_TO_START = 0.1;
/** A job this short is not worth the attention even of a thread that is up. */
const SECONDS_ALONE = 0.015;
const LEAST_ORDER_SECONDS = 0.015;
const MILLISECONDS_IDLE = 60_000;

// One pool serves the whole process, so that jobs that run at once share the cores.
const idle = new Map<Thread, NodeJS.Timeout>();
let busyCount = 0;
let canStartThreads = true;

/** An idle thread, or else a new one. */
export function borrowThread(): Thread {
  const [[thread, retirement] = [new Thread()]] = idle;
  clearTimeout(retirement);
  idle.delete(thread);
  if (!thread.isAlive) return borrowThread();
  busyCount++;
  return thread;
}

export function returnThread(thread: Thread): void {
  busyCount--;
  thread.cancel();
  const retire = () => {
    idle.delete(thread);
    thread.end();
  };
  idle.set(thread, setTimeout(retire, MILLISECONDS_IDLE).unref());
}

/** Threads to work beside the calling one, so that there are at most `threads` in all. */
export function hireThreads(craft: Craft, threads = availableParallelism()): Workforce {
  return {
    hire(seconds) {
      if (!canStartThreads || busyCount + 1 >= threads || seconds < SECONDS_ALONE) return undefined;
      if (idle.size === 0 && busyCount + 2 > 2 ** (seconds / SECONDS_TO_START)) return undefined;
      try {
        return handOf(borrowThread(), craft);
      } catch (error) {
        doWithoutThreads(error);
        return undefined;
      }
    },
  };
}

function handOf(thread: Thread, craft: Craft): Hand {
  return {
    leastSeconds: LEAST_ORDER_SECONDS,
    async getReady(shared) {
      try {
        await thread.perform(craft, { shared, items: [], seconds: 0 });
      } catch (error) {
        if (thread.isAlive) throw error;
        doWithoutThreads(error);
      }
      return thread.isAlive;
    },
    perform: (order) => thread.perform(craft, order),
    release: () => returnThread(thread),
  };
}

/** Where threads are forbidden or cannot load, the calling thread gets the same results alone. */
function doWithoutThreads(error: unknown): void {
  if (canStartThreads)
    process.emitWarning(`Meantime cannot start a thread, so it uses one: ${failureOf(error).message}`);
  canStartThreads = false;
}
