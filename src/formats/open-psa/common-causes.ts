import { quote } from "../../core/checks.js";
import { LimitError } from "../../core/errors.js";
import type { Expression } from "../../model/parameters/types.js";
import { chanceIn } from "./basic-events.js";
import type { Definition } from "./definitions.js";
import { checkParts, partOf } from "./document.js";
import type { Expressions } from "./expressions.js";
import { wholeNumberIn } from "./literals.js";
import { attributeOf, checkAttributes, type Element, reject, remark } from "./xml.js";

/** All the subsets of 16 members. */
const MAX_EVENTS = 2 ** 16 - 1;
const SUM_TOLERANCE = 1e-4;

export interface CommonCauseEvent {
  name: string;
  members: Definition[];
  probability: Expression;
}

interface Splitting {
  firstLevel(size: number): number;
  /** By level: the share of a member's probability that each event of so many members has. */
  shares(factors: Expression[], size: number, combine: Expressions["combine"]): [level: number, share: Expression][];
}

const MODELS = new Map<string, Splitting>(
  Object.entries<Splitting>({
    "beta-factor": {
      firstLevel: (size) => size,
      shares: ([beta], size, combine) => [
        [1, combine("sub", [1, beta])],
        [size, beta],
      ],
    },
    MGL: {
      firstLevel: () => 2,
      shares: (letters, size, combine) =>
        [...letters, 0].map((next, i) => [
          i + 1,
          combine("mul", [...letters.slice(0, i), combine("sub", [1, next]), 1 / choose(size - 1, i)]),
        ]),
    },
    "alpha-factor": {
      firstLevel: () => 1,
      shares(alphas, size, combine) {
        const weighted = alphas.map((alpha, i) => combine("mul", [i + 1, alpha]));
        return weighted.map((weight, i) => [
          i + 1,
          combine("div", [weight, combine("add", weighted), choose(size - 1, i)]),
        ]);
      },
    },
    "phi-factor": { firstLevel: () => 1, shares: (phis) => phis.map((phi, i) => [i + 1, phi]) },
  }),
);

/** The independent events that a group stands for. A member is down when one that covers it has happened. */
export function eventsOfGroup(group: Definition, members: Definition[], expressions: Expressions): CommonCauseEvent[] {
  const { element, id } = group;
  checkParts(element, ["members", "distribution", "factors", "factor"]);
  const model = attributeOf(element, "model");
  const { firstLevel, shares } =
    MODELS.get(model) ??
    reject(element, `has the model ${quote(model)}; the models are ${[...MODELS.keys()].join(", ")}`);
  const size = members.length;
  if (size < 2) reject(element, `${quote(id)} needs at least 2 members`);

  const total = expressions.share(`${id} probability`, chanceIn(partOf(element, "distribution"), group, expressions));
  const factors = factorsByLevel(element, firstLevel(size), size).map((factor, i) =>
    expressions.share(`${id} factor ${firstLevel(size) + i}`, chanceIn(factor, group, expressions)),
  );
  const sum = factors.reduce<number>((soFar, factor) => soFar + expressions.evaluate(factor).value, 0);
  if (model === "phi-factor" ? Math.abs(sum - 1) > SUM_TOLERANCE : model === "alpha-factor" && sum === 0) {
    reject(element, `${quote(id)} has factors that must add up to 1, got ${sum}`);
  }

  const levels = shares(factors, size, expressions.combine);
  if (levels.reduce((count, [level]) => count + choose(size, level), 0) > MAX_EVENTS) {
    throw new LimitError(remark(element, `${quote(id)} makes more than ${MAX_EVENTS} events; give it fewer factors`));
  }
  return levels.flatMap(([level, share]) => {
    const probability = expressions.share(`${id} level ${level}`, expressions.combine("mul", [share, total]));
    return subsets(members, level).map((subset) => ({
      name: `${id}(${level === size && size > 4 ? "all" : subset.map((member) => attributeOf(member.element, "name")).join(" ")})`,
      members: subset,
      probability,
    }));
  });
}

/** A factor without a level takes the one after the last. */
function factorsByLevel(group: Element, first: number, last: number): Element[] {
  const lists = group.children.filter(({ tag }) => tag === "factors");
  for (const list of lists) checkParts(list, ["factor"]);
  const factors = new Map<number, Element>();
  let level = first - 1;
  for (const factor of [group, ...lists].flatMap(({ children }) => children.filter(({ tag }) => tag === "factor"))) {
    checkAttributes(factor, ["level"]);
    level = "level" in factor.attributes ? wholeNumberIn(factor, "level") : level + 1;
    if (level < first || level > last) {
      reject(
        factor,
        `must have ${first === last ? `the level ${last}` : `a level from ${first} to ${last}`}, got ${level}`,
      );
    }
    if (factors.has(level)) reject(factor, `gives the level ${level} again`);
    factors.set(level, factor);
  }
  return Array.from(
    { length: Math.max(1, factors.size) },
    (_, i) =>
      factors.get(first + i) ??
      reject(group, `${quote(group.attributes.name)} has no factor for the level ${first + i}`),
  );
}

function choose(n: number, k: number): number {
  let count = 1;
  for (let i = 1; i <= Math.min(k, n - k); i++) count = (count * (n - i + 1)) / i;
  return count;
}

function subsets<Item>(items: Item[], size: number): Item[][] {
  if (size === items.length) return [items];
  if (size === 1) return items.map((item) => [item]);
  return items
    .slice(0, items.length - size + 1)
    .flatMap((item, i) => subsets(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
}
