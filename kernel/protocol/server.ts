// The entry of the thread that speaks Jupyter's messaging protocol. The kernel ends when this thread does.
import { setTimeout as sleep } from "node:timers/promises";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { Remote, serve } from "../remote.js";
import { Broadcast } from "./broadcast.js";
import { Channels, type RequestChannel } from "./channels.js";
import { Interrupter } from "./interrupter.js";
import { type Handler, shellHandlers } from "./requests.js";
import type { MainThread, ServerThread } from "./threads.js";
import type { Content, Message } from "./wire.js";

/** Time for the rest of a "run all" to arrive, so that a quick failure aborts all of it. */
const MILLISECONDS_BEFORE_ABORTING = 20;
const MILLISECONDS_FOR_LAST_REPLIES = 500;

const port = parentPort as MessagePort;
const main = new Remote<MainThread>(port);
const channels = new Channels(workerData);
const broadcast = new Broadcast(channels);
const interrupter = new Interrupter(main);

async function shutDown(): Promise<void> {
  await interrupter.interrupt();
  await Promise.race([queue, sleep(MILLISECONDS_FOR_LAST_REPLIES, undefined, { ref: false })]);
  channels.close();
  port.close();
}

const executions = { count: 0 };
const shell = shellHandlers(main, broadcast, executions);
const control: Record<string, Handler> = {
  kernel_info_request: shell.kernel_info_request,
  interrupt_request() {
    void interrupter.interrupt();
    return { status: "ok" };
  },
  shutdown_request({ content }) {
    setImmediate(shutDown);
    return { status: "ok", restart: content.restart === true };
  },
};
const handlers = {
  shell: new Map(Object.entries({ ...control, ...shell })),
  control: new Map(Object.entries(control)),
};

async function contentOf(handler: Handler, request: Message): Promise<Content> {
  try {
    return await handler(request);
  } catch (error) {
    const { name, message } = error as Error;
    return { status: "error", ename: name, evalue: message, traceback: [`${name}: ${message}`] };
  }
}

async function answer(channel: RequestChannel, request: Message, handler: Handler | undefined): Promise<void> {
  channels.publish("status", { execution_state: "busy" }, request);
  if (handler) channels.reply(channel, request, await contentOf(handler, request));
  // No comm target exists, and the protocol wants such a comm closed at once.
  else if (request.header.msg_type === "comm_open")
    channels.publish("comm_close", { comm_id: request.content.comm_id, data: {} }, request);
  channels.publish("status", { execution_state: "idle" }, request);
}

let queue = Promise.resolve();
let arrived = 0;
let abortedUpTo = 0;

/** Shell requests are answered in order. A failed cell aborts the cells that are waiting behind it. */
function enqueue(request: Message): void {
  const number = ++arrived;
  const { header, content } = request;
  const execute: Handler = async () => {
    if (number <= abortedUpTo) return { status: "aborted", execution_count: executions.count };
    const reply = await contentOf(shell.execute_request, request);
    if (reply.status === "error" && !content.silent && content.stop_on_error !== false) {
      await sleep(MILLISECONDS_BEFORE_ABORTING);
      abortedUpTo = arrived;
    }
    return { ...reply, execution_count: executions.count };
  };
  const handler = header.msg_type === "execute_request" ? execute : handlers.shell.get(header.msg_type);
  queue = queue.then(() => answer("shell", request, handler));
}

/** A Jupyter that was killed cannot shut its kernels down. Windows gives a handle here, and no way to tell. */
function endWithParent(): void {
  const parent = Number(process.env.JPY_PARENT_PID);
  if (!(parent > 1) || process.platform === "win32") return;
  setInterval(() => {
    try {
      process.kill(parent, 0);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ESRCH") void shutDown();
    }
  }, 1000).unref();
}

serve<ServerThread>(port, {
  ready() {
    interrupter.mayForce = true;
  },
  event: (event, cell) => broadcast.event(event, cell),
});
await channels.open();
channels.publish("status", { execution_state: "starting" });
void channels.listen("shell", enqueue);
void channels.listen("control", (request) => answer("control", request, handlers.control.get(request.header.msg_type)));
endWithParent();
