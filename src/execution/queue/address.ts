import { isIP } from "node:net";
import type { RedisOptions } from "ioredis";
import { InputError } from "../../core/errors.js";

export interface Address {
  /** The URL without its user and password: the only form that messages may hold. */
  label: string;
  options: RedisOptions;
}

const DEFAULT_PORT = 6379;

/** Reads a queue's URL. A faulty one is never quoted, because it may hold a password. */
export function addressOf(queue: unknown): Address {
  const url = typeof queue === "string" && URL.canParse(queue) ? new URL(queue) : undefined;
  // An unescaped / ? or # in a password would make the start of it pass for the host or the port.
  if (!url || !/^rediss?:$/.test(url.protocol) || !url.hostname || !/^(\/\d*)?$/.test(url.pathname)) refuseUrl();
  if (url.search || url.hash) refuseUrl();
  const host = url.hostname.replace(/^\[(.*)\]$/, "$1");
  const port = Number(url.port || DEFAULT_PORT);
  const db = Number(url.pathname.slice(1));
  return {
    label: `${url.protocol}//${url.hostname}:${port}${db > 0 ? `/${db}` : ""}`,
    options: {
      host,
      port,
      db,
      username: unescaped(url.username) || undefined,
      password: unescaped(url.password) || process.env.MEANTIME_QUEUE_PASSWORD || undefined,
      tls: url.protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
    },
  };
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return refuseUrl();
  }
}

function refuseUrl(): never {
  throw new InputError(
    "queue must be a URL of the form redis://[user:password@]host[:port][/database], or rediss://… for TLS; " +
      "percent-encode any of / ? # % in a password",
  );
}
