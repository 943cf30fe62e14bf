import { quote, refuse } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { and, not, or } from "../../model/gates.js";
import type { Component, Gate, Model } from "../../model/types.js";
import { collectDefinitions, inOrderOfNeed, lookUp, referredTo } from "./definitions.js";
import { Expressions, truthOf } from "./expressions.js";
import { type Formula, REFERENCES, translateFormula } from "./formulas.js";
import { attributeOf, checkChildCount, type Element, parseXml, reject } from "./xml.js";

const MOST_TOPS_NAMED = 5;

/**
 * The static fault tree in a document of the Open-PSA Model Exchange Format. Errors begin with the line; the caller
 * adds the file's name. The whole document is checked, and the model holds what stands under the top gate.
 */
export function parseOpenPsa(text: string, options: { top?: string } = {}): Model {
  const { events, parameters } = collectDefinitions(parseXml(text));
  const expressions = new Expressions(parameters);
  const needs = new Map([...events.values()].map((event) => [event, referredTo(events, event, REFERENCES)]));
  const needsOf = (event: Element) => needs.get(event) ?? [];

  const components = new Map<Element, Component>();
  const gates = new Map<Element, Gate>();
  const constants = new Map<Element, boolean>();
  const resolve = (reference: Element): Formula =>
    constants.get(lookUp(events, reference)) ?? attributeOf(reference, "name");
  for (const event of inOrderOfNeed(events.values(), needsOf)) {
    if (event.tag === "define-basic-event") components.set(event, expressions.componentOf(event));
    else if (event.tag === "define-house-event") constants.set(event, stateOfHouse(event));
    else {
      checkChildCount(event, 1);
      const formula = translateFormula(event.children[0], resolve);
      if (typeof formula === "boolean") constants.set(event, formula);
      else gates.set(event, typeof formula === "string" ? or([formula]) : formula);
    }
  }

  const top = options.top === undefined ? findTop(needs) : events.get(options.top);
  if (top?.tag !== "define-gate") refuse("top", "the name of a gate", options.top);
  const name = attributeOf(top, "name");
  const failsWhen = gates.get(top);
  if (!failsWhen) return constantModel(name, constants.get(top) === true);
  const used = inOrderOfNeed([top], needsOf);
  used.delete(top);
  const usedGates = [...gates].filter(([event]) => used.has(event));
  return {
    format: 1,
    name,
    components: [...events.values()].flatMap((event) => (used.has(event) && components.get(event)) || []),
    failsWhen,
    gates: Object.fromEntries(usedGates.map(([event, gate]) => [attributeOf(event, "name"), gate])),
  };
}

/** A house event that is given no value is false. */
function stateOfHouse(event: Element): boolean {
  if (event.children.length === 0) return false;
  checkChildCount(event, 1);
  const [value] = event.children;
  return value.tag === "constant" ? truthOf(value) : reject(value, "cannot set a house event; use <constant>");
}

function findTop(needs: Map<Element, Element[]>): Element {
  const inputs = new Set([...needs.values()].flat());
  const tops = [...needs.keys()].filter((event) => event.tag === "define-gate" && !inputs.has(event));
  if (tops.length === 1) return tops[0];
  if (tops.length === 0) throw new InputError("the document has no <define-gate>");
  const names = tops
    .slice(0, MOST_TOPS_NAMED)
    .map(({ attributes, line }) => `${quote(attributes.name)} (line ${line})`);
  throw new InputError(
    `${tops.length} gates feed no other, such as ${names.join(", ")}; choose one with the option top`,
  );
}

/** A top event that house events decide, written as a tautology or a contradiction. */
function constantModel(name: string, isTrue: boolean): Model {
  const components = [{ name, probability: Number(isTrue) }];
  return { format: 1, name, components, failsWhen: (isTrue ? or : and)([name, not(name)]) };
}
