import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";
import { isRow } from "../../src/display/values.js";

export const PROTOCOL_VERSION = "5.3";

const DELIMITER = Buffer.from("<IDS|MSG>");
const REMEMBERED_SIGNATURES = 65_536;

export type Content = Record<string, unknown>;

export interface Message {
  /** The frames that route a reply to the sender. */
  identities: Buffer[];
  header: Content & { msg_type: string };
  content: Content;
}

/** Signs, checks and frames the messages of Jupyter's wire protocol. */
export class Wire {
  private readonly session = randomUUID();
  private readonly algorithm: string;
  private readonly seen = new Set<string>();

  /** An empty key turns signing off. */
  constructor(
    private readonly key: string,
    scheme = "hmac-sha256",
  ) {
    this.algorithm = scheme.replace(/^hmac-/, "");
  }

  encode(identities: Buffer[], type: string, content: object, parentHeader: object = {}): Buffer[] {
    const header = {
      msg_id: randomUUID(),
      session: this.session,
      username: "kernel",
      date: new Date().toISOString(),
      msg_type: type,
      version: PROTOCOL_VERSION,
    };
    // Half of a surrogate pair cannot be written as UTF-8, which is what Jupyter does with it next.
    const wellFormed = (_: string, value: unknown) =>
      typeof value === "string" ? value.replace(/\p{Cs}/gu, "\ufffd") : value;
    const parts = [header, parentHeader, {}, content].map((part) => Buffer.from(JSON.stringify(part, wellFormed)));
    return [...identities, DELIMITER, Buffer.from(this.sign(parts)), ...parts];
  }

  /** Gives nothing for frames that are malformed, wrongly signed, or a replay of earlier ones. */
  decode(frames: Buffer[]): Message | undefined {
    const delimiter = frames.findIndex((frame) => frame.equals(DELIMITER));
    const [signature, ...parts] = frames.slice(delimiter + 1, delimiter + 6);
    if (delimiter < 0 || parts.length < 4 || !this.accepts(signature, parts)) return undefined;
    try {
      const [header, , , content] = parts.map((part): unknown => JSON.parse(part.toString()));
      if (!isRow(header) || typeof header.msg_type !== "string" || !isRow(content)) return undefined;
      // The header is sent back with each reply, so it must not be too deep to write.
      JSON.stringify(header, (_, value) => value);
      return { identities: frames.slice(0, delimiter), header: header as Message["header"], content };
    } catch {
      return undefined;
    }
  }

  private sign(parts: Buffer[]): string {
    return (
      this.key && parts.reduce((hmac, part) => hmac.update(part), createHmac(this.algorithm, this.key)).digest("hex")
    );
  }

  private accepts(signature: Buffer, parts: Buffer[]): boolean {
    if (!this.key) return true;
    const expected = this.sign(parts);
    if (signature.length !== expected.length || !timingSafeEqual(signature, Buffer.from(expected))) return false;
    if (this.seen.has(expected)) return false;
    if (this.seen.size >= REMEMBERED_SIGNATURES) this.seen.clear();
    this.seen.add(expected);
    return true;
  }
}
