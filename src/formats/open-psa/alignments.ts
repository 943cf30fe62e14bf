import { quote } from "../../core/checks.js";
import type { Component } from "../../model/types.js";
import { byName, type Definition, type Names } from "./definitions.js";
import { checkParts } from "./document.js";
import { all, any, type Formula, negate } from "./formulas.js";
import { numberIn, truthOf } from "./literals.js";
import { attributeOf, checkAttributes, type Element, onlyChild, reject } from "./xml.js";

const MAX_PHASES = 100;
const SUM_TOLERANCE = 1e-4;

/** The house event that a `set-house-event` names, and its new state. */
export function settingOf(instruction: Element, events: Names): [house: Definition, state: boolean] {
  checkAttributes(instruction, ["name", "direction"]);
  const { direction = "forward" } = instruction.attributes;
  if (direction !== "forward") reject(instruction, `has the direction ${quote(direction)}; only forward is supported`);
  return [events.named(instruction, "", "house-event"), truthOf(onlyChild(instruction))];
}

/**
 * An alignment, as events that pick a phase at random, which makes every answer the mean of the phases' answers. Each
 * phase but the first has an event. The last of them that is true names the phase, and with none it is the first.
 */
export class Alignment {
  readonly components: Component[] = [];
  private readonly settings: Map<Definition, boolean>[] = [];

  constructor(
    readonly element: Element,
    events: Names,
  ) {
    const name = attributeOf(element, "name");
    checkParts(element, ["define-phase"]);
    if (element.children.length > MAX_PHASES) reject(element, `has more than ${MAX_PHASES} phases`);
    let sum = 0;
    for (const [phaseName, phase] of byName(element.children)) {
      checkAttributes(phase, ["name", "time-fraction"]);
      checkParts(phase, ["set-house-event"]);
      const fraction = numberIn(phase, "time-fraction");
      if (!(fraction > 0 && fraction <= 1))
        reject(phase, `must have a time-fraction above 0 and at most 1, got ${fraction}`);
      if (sum > 0) this.components.push({ name: `${name}(${phaseName})`, probability: fraction / (sum + fraction) });
      sum += fraction;
      this.settings.push(new Map(phase.children.map((instruction) => settingOf(instruction, events))));
    }
    if (Math.abs(sum - 1) > SUM_TOLERANCE)
      reject(element, `${quote(name)} has time fractions that must add up to 1, got ${sum}`);
  }

  sets(house: Definition): boolean {
    return this.settings.some((setting) => setting.has(house));
  }

  /** When a house event is true. */
  formulaOf(house: Definition, ownState: boolean): Formula {
    const [first, ...later] = this.settings.map((setting) => setting.get(house) ?? ownState);
    return later.reduce<Formula>((earlier, isTrue, i) => {
      const { name } = this.components[i];
      return isTrue ? any([name, earlier]) : all([negate(name), earlier]);
    }, first);
  }
}
