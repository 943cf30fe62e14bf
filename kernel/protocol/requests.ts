import { refuse } from "../../src/core/checks.js";
import { isRow } from "../../src/display/values.js";
import type { Outcome } from "../cells/session.js";
import { KERNEL_NAME, LANGUAGE_INFO } from "../identity.js";
import { VERSION } from "../package.js";
import type { Remote } from "../remote.js";
import type { Broadcast } from "./broadcast.js";
import { History } from "./history.js";
import type { MainThread } from "./threads.js";
import { type Content, type Message, PROTOCOL_VERSION } from "./wire.js";

const KERNEL_INFO = {
  status: "ok",
  protocol_version: PROTOCOL_VERSION,
  implementation: KERNEL_NAME,
  implementation_version: VERSION,
  language_info: LANGUAGE_INFO,
  banner: `Meantime ${VERSION} on Node ${process.versions.node}. The library is loaded; type system? for help.`,
  help_links: [],
  debugger: false,
};

const codeOf = ({ code }: Content) => (typeof code === "string" ? code : refuse("code", "text", code));

// Jupyter counts positions in code points, and JavaScript in UTF-16 units.
const toCodePoints = (code: string, units: number) => [...code.slice(0, units)].length;
const cursorOf = (content: Content) =>
  [...codeOf(content)].slice(0, Math.max(0, Number(content.cursor_pos ?? Infinity))).join("").length;

export type Handler = (request: Message) => Content | Promise<Content>;

/** The answers to the requests of the shell channel, by message type. */
export function shellHandlers(
  main: Remote<MainThread>,
  broadcast: Broadcast,
  executions: { count: number },
): Record<string, Handler> {
  const history = new History();

  const runSilently = (code: string): Promise<Outcome> =>
    main.call("execute", code, "", broadcast.beginCell()).finally(() => broadcast.endCell());

  async function runAloud(request: Message, code: string): Promise<Outcome> {
    const isStored = request.content.store_history !== false;
    const execution_count = isStored ? ++executions.count : executions.count;
    broadcast.output("execute_input", { code, execution_count }, request);
    const outcome = await main
      .call("execute", code, isStored ? execution_count : "", broadcast.beginCell(request))
      .finally(() => broadcast.endCell());
    const { failure, data } = outcome;
    if (failure) broadcast.output("error", { ...failure }, request);
    if (data) broadcast.output("execute_result", { execution_count, data, metadata: {} }, request);
    if (isStored) history.add({ line: execution_count, input: code, output: data ? String(data["text/plain"]) : null });
    return outcome;
  }

  async function evaluate(expressions: unknown): Promise<Content> {
    const results: [string, Content][] = [];
    for (const [name, code] of Object.entries(isRow(expressions) ? expressions : {})) {
      const { failure, data = { "text/plain": "undefined" } } = await runSilently(`(${code}\n)`);
      results.push([name, failure ? { status: "error", ...failure } : { status: "ok", data, metadata: {} }]);
    }
    return Object.fromEntries(results);
  }

  return {
    kernel_info_request: () => KERNEL_INFO,
    comm_info_request: () => ({ status: "ok", comms: {} }),
    history_request: ({ content }) => ({ status: "ok", history: history.query(content) }),
    is_complete_request: async ({ content }) => ({ ...(await main.call("completeness", codeOf(content))) }),

    async execute_request(request) {
      const { content } = request;
      const { failure, help } = await (content.silent
        ? runSilently(codeOf(content))
        : runAloud(request, codeOf(content)));
      if (failure) return { status: "error", ...failure };
      return {
        status: "ok",
        payload: help ? [{ source: "page", data: help, start: 0 }] : [],
        user_expressions: await evaluate(content.user_expressions),
      };
    },

    async complete_request({ content }) {
      const code = codeOf(content);
      const completion = await main.call("complete", code, cursorOf(content));
      const [start, end] = [completion.start, completion.end].map((units) => toCodePoints(code, units));
      return {
        status: "ok",
        matches: completion.matches.map(({ text }) => text),
        cursor_start: start,
        cursor_end: end,
        metadata: { _jupyter_types_experimental: completion.matches.map((match) => ({ ...match, start, end })) },
      };
    },

    async inspect_request({ content }) {
      const data = await main.call("inspect", codeOf(content), cursorOf(content));
      return { status: "ok", found: data !== undefined, data: data ?? {}, metadata: {} };
    },
  };
}
