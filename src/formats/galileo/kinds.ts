import { quote } from "../../core/checks.js";
import type { Distribution } from "../../distributions/types.js";
import { type BasicEvent, inStages, MOST_PHASES, readEvent } from "./events.js";
import { countIn, numberIn, reject, type Word } from "./statements.js";

export type Kind =
  | ({ kind: "event" } & BasicEvent)
  | { kind: "gate"; gate: "and" | "or" | "priorityAnd" | "priorityOr" | "spare" }
  | { kind: "gate"; gate: "atLeast"; k: number }
  | { kind: "dependency"; probability: number }
  | { kind: "restriction"; rule: "sequence" | "mutex" }
  | { kind: "inspection"; every: number | Distribution };

const KEYWORDS: [RegExp, Kind][] = [
  [/^and$/, { kind: "gate", gate: "and" }],
  [/^or$/, { kind: "gate", gate: "or" }],
  [/^pand(-incl?|<=)?$/, { kind: "gate", gate: "priorityAnd" }],
  [/^por(-incl?|<=)?$/, { kind: "gate", gate: "priorityOr" }],
  [/^([cwh]sp|spare)$/, { kind: "gate", gate: "spare" }],
  [/^fdep$/, { kind: "dependency", probability: 1 }],
  [/^seq$/, { kind: "restriction", rule: "sequence" }],
  [/^mutex$/, { kind: "restriction", rule: "mutex" }],
];
const KINDS_IN_WORDS = "and, or, KofN, votK, pand, por, csp, wsp, hsp, spare, fdep, pdep=P, seq, mutex, NinspR, inspT";

export const isKeyword = ({ text, isQuoted }: Word): boolean =>
  !isQuoted && KEYWORDS.some(([pattern]) => pattern.test(text));

/** What the words after a name say that it is. */
export function kindOf(name: Word, rest: readonly Word[]): Kind {
  if (rest.length === 0) reject(name, `${quote(name.text)} has no kind of gate and no attributes`);
  const [type, ...inputs] = rest;
  const keyword = type.text.toLowerCase();
  if (type.value !== undefined && keyword !== "pdep") return { kind: "event", ...readEvent(name, rest) };
  const stray = inputs.find(({ value }) => value !== undefined);
  if (stray)
    reject(stray, `the attribute ${quote(stray.text)} stands among the inputs of ${quote(name.text)}; is a ; missing?`);
  if (keyword === "pdep") return { kind: "dependency", probability: numberIn(type, type.value ?? "", "pdep", [0, 1]) };

  const vote = /^(?:vot(\d+)|(\d+)of(\d+))$/.exec(keyword);
  if (vote?.[3] && Number(vote[3]) !== inputs.length) {
    reject(type, `${quote(name.text)} is ${quote(type.text)}, but has ${inputs.length} inputs`);
  }
  if (vote)
    return { kind: "gate", gate: "atLeast", k: countIn(type, vote[1] ?? vote[2], "a vote", [1, inputs.length]) };
  const inspection = /^(\d*)insp(.+)$/.exec(keyword);
  if (inspection) return { kind: "inspection", every: clockOf(type, inspection[1], inspection[2]) };
  const known = KEYWORDS.find(([pattern]) => pattern.test(keyword));
  return known?.[1] ?? reject(type, `the gate ${quote(type.text)} is not supported; the gates are ${KINDS_IN_WORDS}`);
}

function clockOf(type: Word, stages: string, written: string): number | Distribution {
  const what = `the ${stages ? "rate" : "period"} of an inspection`;
  const number = numberIn(type, written, what);
  if (number === 0) reject(type, `${what} must be above 0`);
  return stages ? inStages(countIn(type, stages, "the stages of an inspection", [1, MOST_PHASES]), number) : number;
}
