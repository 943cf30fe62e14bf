import { checkNonNegative, quote, refuse } from "../../core/checks.js";
import { InputError, LimitError } from "../../core/errors.js";
import { withReport } from "../../display/displayable.js";
import type { Report } from "../../display/report.js";
import { isRow } from "../../display/values.js";
import { MAX_STATES, MAX_WRITTEN_TRANSITIONS } from "./limits.js";

/**
 * A continuous-time Markov chain, as plain data. The measures and `curve` take it in place of a model.
 *
 * @example
 * const chain: MarkovChain = markovChain({ states: ["up", "down"], down: ["down"], transitions: [{ from: "up", to: "down", rate: 0.01 }] });
 */
export interface MarkovChain {
  format: 1;
  name?: string;
  description?: string;
  /** The names of the states. */
  states: string[];
  /** The states in which the system is down. */
  down: string[];
  /** The state at time 0, or the chances of several. Default: the first state. */
  initial?: string | Record<string, number>;
  /** Rates between the same two states add up. */
  transitions: { from: string; to: string; rate: number }[];
}

/**
 * Checks a chain written as states and transitions, and returns it as plain data, ready to measure or to save as JSON.
 *
 * @example
 * const pair = markovChain({
 *   states: ["both", "one", "none"],
 *   down: ["none"],
 *   transitions: [
 *     { from: "both", to: "one", rate: 0.002 },
 *     { from: "one", to: "both", rate: 0.1 },
 *     { from: "one", to: "none", rate: 0.001 },
 *   ],
 * });
 * await mttf(pair);
 */
export function markovChain(description: Omit<MarkovChain, "format"> & { format?: 1 }): MarkovChain {
  return checkedChain(isRow(description) ? { format: 1, ...description } : description);
}

/** Whether something is meant as a chain rather than a model. It may still be a faulty one. */
export function isMarkovChain(subject: unknown): subject is MarkovChain {
  return isRow(subject) && !("components" in subject) && ("states" in subject || "transitions" in subject);
}

const KEYS = ["format", "name", "description", "states", "down", "initial", "transitions"];
const TRANSITION_KEYS = ["from", "to", "rate"];
const SLACK_IN_TOTAL_CHANCE = 1e-12;
const MOST_NAMES_SHOWN = 8;

/** A checked copy of anything that claims to be a chain, which displays in a notebook. */
export function checkedChain(input: unknown): MarkovChain {
  const chain = checkRecord("the chain", input, KEYS);
  if (chain.format !== 1) refuse("format", "1, the only format that this version of Meantime reads", chain.format);
  const states = checkStates(chain.states);
  const known = new Set(states);
  const checkState = (path: string, name: unknown) =>
    typeof name === "string" && known.has(name) ? name : refuse(path, "one of the states", name);
  const down = checkList("down", chain.down, MAX_STATES).map((name, i) => checkState(`down[${i}]`, name));
  if (down.length === 0) refuse("down", "a list of at least one state", down);
  const transitions = checkList("transitions", chain.transitions, MAX_WRITTEN_TRANSITIONS).map((entry, i) => {
    const path = `transitions[${i}]`;
    const { from, to, rate } = checkRecord(path, entry, TRANSITION_KEYS);
    const ends = { from: checkState(`${path}.from`, from), to: checkState(`${path}.to`, to) };
    if (from === to) throw new InputError(`${path} leads from ${quote(from)} to itself`);
    return { from: ends.from, to: ends.to, rate: checkNonNegative(`${path}.rate`, rate) };
  });
  const checked: MarkovChain = { format: 1, ...checkTexts(chain), states, down, transitions };
  if (chain.initial !== undefined) checked.initial = checkInitial(chain.initial, checkState);
  return withReport(checked, describeChain);
}

/** The chance of each state that the chain may start in. */
export function initialChances({ states, initial = states[0] }: MarkovChain): [string, number][] {
  return typeof initial === "string" ? [[initial, 1]] : Object.entries(initial);
}

function checkRecord(path: string, value: unknown, keys: readonly string[]): Record<string, unknown> {
  if (!isRow(value)) refuse(path, "an object", value);
  const unknown = Object.keys(value).find((key) => !keys.includes(key));
  if (unknown === undefined) return value;
  throw new InputError(`${path} has an unknown key ${quote(unknown)}; its keys are ${keys.join(", ")}`);
}

function checkList(path: string, value: unknown, longest: number): unknown[] {
  if (value === undefined) throw new InputError(`${path} is missing`);
  if (!Array.isArray(value)) refuse(path, "a list", value);
  if (value.length > longest) throw new LimitError(`${path} has ${value.length} entries, and the limit is ${longest}`);
  return Array.from(value);
}

function checkTexts(chain: Record<string, unknown>): Pick<MarkovChain, "name" | "description"> {
  const given = ["name", "description"].filter((key) => chain[key] !== undefined);
  for (const key of given) if (typeof chain[key] !== "string") refuse(key, "text", chain[key]);
  return Object.fromEntries(given.map((key) => [key, chain[key]]));
}

function checkStates(value: unknown): string[] {
  const seen = new Set<string>();
  for (const [i, name] of checkList("states", value, MAX_STATES).entries()) {
    if (typeof name !== "string" || name === "") refuse(`states[${i}]`, "a name", name);
    if (seen.has(name)) throw new InputError(`states[${i}] repeats the name ${quote(name)}`);
    seen.add(name);
  }
  return seen.size > 0 ? [...seen] : refuse("states", "a list of at least one name", value);
}

function checkInitial(value: unknown, checkState: (path: string, name: unknown) => string): MarkovChain["initial"] {
  if (!isRow(value)) return checkState("initial", value);
  const chances = Object.entries(value).map(
    ([name, chance]) => [checkState("a key of initial", name), checkNonNegative(`initial.${name}`, chance)] as const,
  );
  const total = chances.reduce((sum, [, chance]) => sum + chance, 0);
  if (Math.abs(total - 1) > SLACK_IN_TOTAL_CHANCE + chances.length * Number.EPSILON) {
    throw new InputError(`the chances in initial must add up to 1, got ${total}`);
  }
  return Object.fromEntries(chances);
}

function describeChain(chain: MarkovChain): Report {
  const { name, description, states, down, transitions } = chain;
  const starts = initialChances(chain).map(([state, chance]) => (chance === 1 ? state : `${state} (${chance})`));
  return {
    title: name ?? "Markov chain",
    facts: { states: states.length, "starts in": abridged(starts), "down in": abridged(down) },
    tables: transitions.length > 0 ? [{ caption: "Transitions", rows: transitions, columns: TRANSITION_KEYS }] : [],
    notes: description ? [description] : [],
  };
}

function abridged(names: readonly string[]): string {
  const hidden = names.length - MOST_NAMES_SHOWN;
  return names.slice(0, MOST_NAMES_SHOWN).join(", ") + (hidden > 0 ? ` and ${hidden} more` : "");
}
