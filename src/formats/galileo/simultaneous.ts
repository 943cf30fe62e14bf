import { type Element, isSpareGate } from "./elements.js";

/** Past this, a tree is too tangled to search, and the order is taken to matter. */
const MOST_STEPS = 2_000_000;

const isPriorityGate = (element: Element) => element.kind === "gate" && element.gate.startsWith("priority");

/** An element at which one event's failure may bring about two things at once, whose order then matters. */
export function findOrderAtStake(elements: readonly Element[]): Element | undefined {
  const suspect = elements.find((each) => each.kind === "restriction" || isSpareGate(each) || isPriorityGate(each));
  if (!suspect) return undefined;
  const users = new Map<Element, Element[]>(elements.map((element) => [element, []]));
  for (const user of elements) {
    const causes = user.kind === "dependency" ? [user.inputs[0]] : user.kind === "inspection" ? [] : user.inputs;
    for (const cause of causes) users.get(cause)?.push(user);
  }
  let steps = 0;
  for (const event of elements.filter(({ kind }) => kind === "event")) {
    const cascade = new Cascade(event);
    for (const element of cascade.struck) {
      for (const user of users.get(element) ?? []) {
        if (cascade.conflictsAt(user, element)) return user;
        steps += isSpareGate(user) || user.kind === "dependency" ? user.inputs.length : 1;
        if (steps > MOST_STEPS) return suspect;
      }
    }
  }
  return undefined;
}

/** All that may fail at the instant at which one event does. */
class Cascade {
  readonly struck: Set<Element>;
  /** What is struck by way of a dependency. */
  private readonly dependent = new Set<Element>();
  private readonly firstInputs = new Map<Element, Element>();
  /** For each spare: the first gate that may want it, and in place of which input. */
  private readonly claims = new Map<Element, { gate: Element; input: Element }>();

  constructor(event: Element) {
    this.struck = new Set([event]);
  }

  /** Passes the failure of an input on to its user. */
  conflictsAt(user: Element, input: Element): boolean {
    if (user.kind === "dependency") {
      for (const event of user.inputs.slice(1)) for (const set of [this.struck, this.dependent]) set.add(event);
      return false;
    }
    const isSecond = (this.firstInputs.get(user) ?? input) !== input;
    this.firstInputs.set(user, input);
    if (user.kind === "restriction") return isSecond || this.dependent.has(input);
    this.struck.add(user);
    if (this.dependent.has(input)) this.dependent.add(user);
    return isSpareGate(user) ? this.racesForSpare(user, input) : isSecond && isPriorityGate(user);
  }

  private racesForSpare(gate: Element, input: Element): boolean {
    return gate.inputs.slice(gate.inputs.indexOf(input) + 1).some((spare) => {
      const rival = this.claims.get(spare) ?? { gate, input };
      this.claims.set(spare, rival);
      return rival.gate !== gate && rival.input !== input;
    });
  }
}
