import { Publisher, Router } from "zeromq";
import { type Message, Wire } from "./wire.js";

const CHANNELS = ["shell", "control", "stdin", "iopub", "hb"] as const;

/** The file in which Jupyter tells a kernel where to listen. */
export type Connection = Record<`${(typeof CHANNELS)[number]}_port`, number> & {
  transport: "tcp" | "ipc";
  ip: string;
  key: string;
  signature_scheme?: string;
};

export type RequestChannel = "shell" | "control";

// With no timeout and no high-water mark, a send is queued at once, so sends need not wait for each other and none is lost.
const OPTIONS = { sendTimeout: 0, sendHighWaterMark: 0, linger: 500 };

/** The kernel's five sockets. */
export class Channels {
  private readonly wire: Wire;
  private readonly sockets = {
    shell: new Router({ ...OPTIONS, handover: true }),
    control: new Router({ ...OPTIONS, handover: true }),
    stdin: new Router(OPTIONS),
    iopub: new Publisher(OPTIONS),
    hb: new Router(OPTIONS),
  };

  constructor(private readonly connection: Connection) {
    this.wire = new Wire(connection.key, connection.signature_scheme);
  }

  async open(): Promise<void> {
    const { transport, ip } = this.connection;
    // IOPub is first, so that a client that has reached the shell has had time to subscribe.
    for (const name of ["iopub", ...CHANNELS.filter((other) => other !== "iopub")] as const) {
      await this.sockets[name].bind(
        `${transport}://${ip}${transport === "tcp" ? ":" : "-"}${this.connection[`${name}_port`]}`,
      );
    }
    void this.echoHeartbeats();
  }

  async listen(channel: RequestChannel, onMessage: (message: Message) => void): Promise<void> {
    for await (const frames of this.sockets[channel]) {
      const message = this.wire.decode(frames);
      if (message) onMessage(message);
      else console.error(`Dropped a malformed or wrongly signed message on the ${channel} channel.`);
    }
  }

  reply(channel: RequestChannel, { identities, header }: Message, content: object): void {
    this.send(channel, this.wire.encode(identities, header.msg_type.replace(/_request$/, "_reply"), content, header));
  }

  publish(type: string, content: object, parent?: Message): void {
    this.send("iopub", this.wire.encode([Buffer.from(type)], type, content, parent?.header));
  }

  close(): void {
    for (const socket of Object.values(this.sockets)) socket.close();
  }

  private send(channel: (typeof CHANNELS)[number], frames: Buffer[]): void {
    const socket = this.sockets[channel];
    if (!socket.closed) socket.send(frames).catch((error) => console.error(`Could not send on ${channel}: ${error}`));
  }

  private async echoHeartbeats(): Promise<void> {
    for await (const frames of this.sockets.hb) this.send("hb", frames);
  }
}
