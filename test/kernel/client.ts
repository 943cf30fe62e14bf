import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { createHmac, randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Dealer, Request, Subscriber } from "zeromq";

const CLI = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

const TSLAB = fileURLToPath(new URL("../../node_modules/tslab/bin/tslab", import.meta.url));

export const STOCK_TSLAB = [process.execPath, TSLAB, "kernel", "--config-path", "{connection_file}"];

// biome-ignore lint/suspicious/noExplicitAny: messages are free-form JSON
type Content = Record<string, any>;

export interface Received {
  type: string;
  content: Content;
}

/** A request under way. `outputs` is what IOPub has said of it so far, status and input aside. */
export interface Exchange {
  outputs: Received[];
  reply: Promise<Content>;
  /** The reply, once the kernel is also idle. */
  done: Promise<Content>;
  next(type: string): Promise<unknown>;
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

function installedArgv(prefix: string): string[] {
  execFileSync(process.execPath, [CLI, "install", "--prefix", prefix]);
  return JSON.parse(readFileSync(join(prefix, "share/jupyter/kernels/meantime/kernel.json"), "utf8")).argv;
}

/** A small Jupyter client, which shares no code with the kernel. It starts the kernel in an empty folder. */
export class Client {
  readonly folder = mkdtempSync(join(tmpdir(), "meantime-"));
  readonly shell = new Dealer({ linger: 0, sendTimeout: 0, reconnectInterval: 10 });
  readonly control = new Dealer({ linger: 0, sendTimeout: 0, reconnectInterval: 10 });
  readonly heartbeat = new Request({ linger: 0 });
  process!: ChildProcess;
  /** When the process was started, by `performance.now()`. */
  startedAt = 0;
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0, reconnectInterval: 10 });
  private readonly key = randomUUID();
  private readonly inbox = new EventEmitter();

  /** Resolves when the kernel has answered, and its broadcasts arrive. */
  async start(options: { argv?: string[]; env?: NodeJS.ProcessEnv } = {}): Promise<this> {
    const [program, ...args] = options.argv ?? installedArgv(this.folder);
    const [shell_port, control_port, hb_port, iopub_port, stdin_port] = await freePorts(5);
    const file = join(this.folder, "connection.json");
    const ports = { shell_port, control_port, hb_port, iopub_port, stdin_port };
    writeFileSync(
      file,
      JSON.stringify({ ...ports, transport: "tcp", ip: "127.0.0.1", key: this.key, signature_scheme: "hmac-sha256" }),
    );
    this.startedAt = performance.now();
    this.process = spawn(
      program,
      args.map((arg) => arg.replace("{connection_file}", file)),
      {
        cwd: this.folder,
        env: { ...process.env, ...options.env },
        stdio: "ignore",
      },
    );
    this.iopub.subscribe();
    [this.shell, this.control, this.heartbeat, this.iopub].forEach((socket, index) => {
      socket.connect(`tcp://127.0.0.1:${Object.values(ports)[index]}`);
    });
    for (const socket of [this.shell, this.control, this.iopub]) void this.listen(socket);
    for (let isHeard = false; !isHeard; ) {
      const { reply, done } = this.send("kernel_info_request");
      await reply;
      isHeard = await Promise.race([done.then(() => true), new Promise<boolean>((end) => setTimeout(end, 20, false))]);
    }
    return this;
  }

  frames(type: string, content: unknown, id: string = randomUUID(), key: string = this.key): string[] {
    const header = { msg_id: id, msg_type: type, session: "test", username: "test", version: "5.3" };
    return this.signed(
      [header, {}, {}, content].map((part) => JSON.stringify(part)),
      key,
    );
  }

  signed(parts: string[], key: string = this.key): string[] {
    return ["<IDS|MSG>", createHmac("sha256", key).update(parts.join("")).digest("hex"), ...parts];
  }

  send(type: string, content: Content = {}, socket = this.shell): Exchange {
    const id = randomUUID();
    const outputs: Received[] = [];
    const next = (wanted: string) =>
      new Promise<Content>((resolve) =>
        this.inbox.on(id, (message: Received) => {
          if (wanted === (message.content.execution_state ?? message.type)) resolve(message.content);
        }),
      );
    this.inbox.on(id, (message: Received) => {
      if (!/^(status|execute_input|.*_reply)$/.test(message.type)) outputs.push(message);
    });
    const [reply, idle] = [next(type.replace(/request$/, "reply")), next("idle")];
    void socket.send(this.frames(type, content, id));
    return { outputs, reply, next, done: idle.then(() => reply) };
  }

  execute(code: string, options: Content = {}): Exchange {
    return this.send("execute_request", { code, silent: false, store_history: true, ...options });
  }

  /** Runs a cell, and gives the plain text of its result. */
  async evaluate(code: string): Promise<string | undefined> {
    const { outputs, done } = this.execute(code);
    const reply = await done;
    if (reply.status !== "ok") throw new Error(JSON.stringify(reply));
    return outputs.find(({ type }) => type === "execute_result")?.content.data["text/plain"];
  }

  async stop(): Promise<void> {
    if (this.process.kill("SIGKILL")) await once(this.process, "exit");
    for (const socket of [this.shell, this.control, this.heartbeat, this.iopub]) socket.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async listen(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const start = frames.findIndex((frame) => String(frame) === "<IDS|MSG>") + 2;
      const [header, parent, , content] = frames.slice(start, start + 4).map((frame) => JSON.parse(String(frame)));
      this.inbox.emit(String(parent.msg_id), { type: header.msg_type, content });
    }
  }
}
