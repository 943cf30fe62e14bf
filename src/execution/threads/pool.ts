import { availableParallelism } from "node:os";
import { LimitError } from "../../core/errors.js";
import { type Craft, failureOf, type Hand, type Workforce } from "../orders.js";
import { Thread } from "./thread.js";

/** About what it costs to start a thread. Each time that a job has run this long, its threads may double. */
const SECONDS_TO_START = 0.1;
/** On two cores, V8's compiler has the second until the process has used about this much, so a thread would slow it. */
const CPU_SECONDS_TO_WARM_UP = 2.5;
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
  if (!thread.isAlive) return;
  thread.cancel();
  const retire = () => {
    idle.delete(thread);
    thread.end();
  };
  idle.set(thread, setTimeout(retire, MILLISECONDS_IDLE).unref());
}

/** Threads to work beside the calling one, so that there are at most as many in all as were `asked` for, or as there are cores. */
export function hireThreads(craft: Craft, asked?: number): Workforce {
  const threads = asked ?? availableParallelism();
  const isTooEarly = () =>
    asked === undefined && threads === 2 && process.cpuUsage().user < 1e6 * CPU_SECONDS_TO_WARM_UP;
  return {
    hire(seconds) {
      if (busyCount + 1 >= threads || seconds < SECONDS_ALONE) return undefined;
      if (idle.size === 0 && (!canStartThreads || busyCount + 2 > 2 ** (seconds / SECONDS_TO_START))) return undefined;
      if (idle.size === 0 && isTooEarly()) return undefined;
      try {
        return handOf(borrowThread(), craft);
      } catch (error) {
        startNoMore(error);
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
        startNoMore(error);
      }
      return thread.isAlive;
    },
    perform: (order) => thread.perform(craft, order),
    release: () => returnThread(thread),
  };
}

/** Starts up to `count` threads, one after another, and returns how many the system allows. */
export async function startThreads(count: number): Promise<number> {
  const started: Thread[] = [];
  try {
    while (started.length < count) {
      started.push(borrowThread());
      await started[started.length - 1].started;
    }
  } catch (error) {
    if (!started.some((thread) => thread.isAlive))
      throw new LimitError(`cannot start a thread: ${failureOf(error).message}`);
    startNoMore(error);
  } finally {
    started.forEach(returnThread);
  }
  return started.filter((thread) => thread.isAlive).length;
}

/** Where threads are forbidden, limited or cannot load, those that are up get the same results. */
function startNoMore(error: unknown): void {
  if (canStartThreads)
    process.emitWarning(
      `Meantime cannot start a further thread, so it goes on with fewer: ${failureOf(error).message}`,
    );
  canStartThreads = false;
}
