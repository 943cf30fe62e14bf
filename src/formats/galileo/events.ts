import { quote } from "../../core/checks.js";
import type { Distribution } from "../../distributions/types.js";
import type { Component } from "../../model/types.js";
import { countIn, numberIn, reject, type Word } from "./statements.js";

export const MOST_PHASES = 10_000;
const ATTRIBUTES = ["lambda", "prob", "dorm", "phases", "interval", "repair", "res", "cov", "repl"];

export interface BasicEvent {
  /** Without what depends on its place in the tree: dormancy, and when its wear shows. */
  component: Component;
  dorm: number | undefined;
  /** The stages after which an inspection notices it, or 0 for never. */
  interval: number;
}

export function readEvent(name: Word, attributes: readonly Word[]): BasicEvent {
  const given = collect(name, attributes);
  const read = (key: string, parse: typeof countIn, range: [number, number] = [0, Number.MAX_VALUE]) => {
    const word = given.get(key);
    return word && parse(word, word.value as string, `${key} of ${quote(name.text)}`, range);
  };
  const unsupported = (what: string) => reject(name, `${quote(name.text)} has ${what}, which is not supported`);

  const [lambda, prob] = [read("lambda", numberIn), read("prob", numberIn, [0, 1])];
  const phases = read("phases", countIn, [1, MOST_PHASES]) ?? 1;
  const interval = read("interval", countIn, [0, phases]) ?? 0;
  const [dorm, res = 0] = [read("dorm", numberIn, [0, 1]), read("res", numberIn, [0, 1])];
  const repair = read("repair", numberIn);
  for (const key of ["cov", "repl"]) if ((read(key, numberIn) ?? 1) !== 1) unsupported(`a ${key} other than 1`);
  if (lambda === undefined && prob === undefined) reject(name, `${quote(name.text)} needs a lambda or a prob`);
  if (lambda && prob !== undefined) unsupported("both a lambda and a prob");
  if (prob && (repair || interval || res)) unsupported(`a prob with ${repair ? "repair" : res ? "res" : "interval"}`);
  if (res && phases > 1) unsupported("res with phases");
  if (repair && interval) unsupported("both repair and interval");

  // A failure that undoes itself at once is no failure.
  const rate = (lambda ?? 0) * (1 - res);
  if (rate === 0) return { component: { name: name.text, probability: prob ?? 0 }, dorm, interval: 0 };
  const repaired = repair ? { repair: inStages(1, repair) } : {};
  return { component: { name: name.text, life: inStages(phases, rate), ...repaired }, dorm, interval };
}

export function inStages(stages: number, rate: number): Distribution {
  return stages === 1 ? { family: "exponential", rate } : { family: "gamma", shape: stages, scale: 1 / rate };
}

function collect(name: Word, attributes: readonly Word[]): Map<string, Word> {
  const given = new Map<string, Word>();
  for (const word of attributes) {
    const key = word.text.toLowerCase();
    if (word.value === undefined) {
      reject(word, `${quote(word.text)} is no attribute of ${quote(name.text)}; is a ; missing before it?`);
    }
    if (!ATTRIBUTES.includes(key)) {
      reject(
        word,
        `the attribute ${quote(word.text)} is not supported; an event takes ${ATTRIBUTES.slice(0, -2).join(", ")}`,
      );
    }
    if (given.has(key)) reject(word, `${quote(name.text)} has ${key} twice`);
    given.set(key, word);
  }
  return given;
}
