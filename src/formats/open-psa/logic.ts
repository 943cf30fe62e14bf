import { quote } from "../../core/checks.js";
import { LimitError } from "../../core/errors.js";
import { or } from "../../model/gates.js";
import { MAX_GATES } from "../../model/limits.js";
import { inOrderOfNeed } from "../../model/parameters/order.js";
import type { Uncertain } from "../../model/parameters/types.js";
import type { Component, Gate } from "../../model/types.js";
import { Alignment } from "./alignments.js";
import { componentOf } from "./basic-events.js";
import { eventsOfGroup } from "./common-causes.js";
import { addDoubt, type Definition, type Reading, withNeeds } from "./definitions.js";
import { checkParts, type Document, findAll, partOf } from "./document.js";
import { Expressions } from "./expressions.js";
import { any, type Formula, negate, REFERENCES, translateFormula } from "./formulas.js";
import { truthOf } from "./literals.js";
import { type Element, onlyChild, reject, remark } from "./xml.js";

/** House events whose states have been changed, as on a path of an event tree. */
export type Settings = ReadonlyMap<Definition, boolean>;

/** All the events of a document, checked, as components and gates. */
export class Logic {
  readonly expressions: Expressions;
  readonly components = new Map<string, Uncertain<Component>>();
  readonly gates = new Map<string, Gate>();
  private readonly formulas = new Map<Definition, Formula>();
  private readonly targets = new Map<Element, Definition>();
  /** By a key of the settings: the formulas under those settings. */
  private readonly variants = new Map<string, { number: number; formulas: Map<Definition, Formula> }>();

  constructor(readonly document: Document) {
    this.expressions = new Expressions(document.parameters);
    const events = [...document.events.all()];
    for (const { group, members } of document.commonCauseGroups) this.addGroup(group, members);
    const alignments = document.others
      .filter(({ tag }) => tag === "define-alignment" || tag === "define-mission")
      .map((element) => new Alignment(element, document.events));
    for (const { components } of alignments)
      for (const component of components) this.components.set(component.name, component);
    for (const event of events) {
      if (event.kind === "gate") this.link(event, event.element);
      else if (event.kind === "house-event") this.addHouse(event, alignments);
      else if (!this.formulas.has(event)) {
        this.components.set(event.id, componentOf(event, this.expressions));
        this.formulas.set(event, event.id);
      }
    }
    for (const gate of withNeeds(events)) {
      if (gate.kind === "gate")
        this.formulas.set(gate, this.name(gate.id, this.translate(onlyChild(gate.element), gate)));
    }
  }

  formulaOf(event: Definition): Formula {
    return this.formulas.get(event) as Formula;
  }

  /** A formula that stands outside any gate. */
  collect(element: Element, reading: Reading, settings: Settings): Formula {
    const needs = this.link(reading, element);
    if (settings.size === 0) return this.translate(onlyChild(element), reading);
    const key = JSON.stringify([...settings].map(([{ id }, state]) => [id, state]).sort());
    const variant = this.variants.get(key) ?? { number: this.variants.size + 1, formulas: new Map(settings) };
    this.variants.set(key, variant);
    const formulas: Map<Definition, Formula> = variant.formulas;
    const needsOf = (event: Definition) => (event.kind === "gate" && !formulas.has(event) ? event.needs : []);
    for (const event of inOrderOfNeed(needs, needsOf, () => reject(element, "depends on itself"))) {
      if (formulas.has(event)) continue;
      const isChanged = needsOf(event).some((need) => formulas.get(need) !== this.formulas.get(need));
      const changed = isChanged ? this.translate(event.element.children[0], event, formulas) : undefined;
      formulas.set(
        event,
        changed === undefined ? this.formulaOf(event) : this.name(`${event.id}#${variant.number}`, changed),
      );
    }
    return this.translate(onlyChild(element), reading, formulas);
  }

  /** What the substitutions demand of every answer: that each one's hypothesis implies its target. */
  constraints(): Formula[] {
    return this.document.substitutions.map((reading) => {
      const { element } = reading;
      checkParts(element, ["hypothesis", "source", "target"]);
      if (element.children.some(({ tag }) => tag === "source")) {
        const name = element.attributes.name ? `${quote(element.attributes.name)} ` : "";
        reject(
          element,
          `${name}has a source, so it rewrites cut sets and has no exact probability; it is not supported`,
        );
      }
      const [hypothesis, target] = ["hypothesis", "target"].map((tag) =>
        this.collect(partOf(element, tag), reading, new Map()),
      );
      return any([negate(hypothesis), target]);
    });
  }

  /** Makes a named gate of a formula, unless it is a constant. */
  name(name: string, formula: Formula): Formula {
    if (typeof formula === "boolean") return formula;
    this.gates.set(name, typeof formula === "string" ? or([formula]) : formula);
    if (this.gates.size > MAX_GATES) throw new LimitError(`the model has more than ${MAX_GATES} gates`);
    return name;
  }

  private link(reading: Reading, element: Element): Definition[] {
    return findAll(element, REFERENCES).map((reference) => {
      const target = this.document.events.lookUp(reference, reading.scope);
      this.targets.set(reference, target);
      reading.needs.push(target);
      return target;
    });
  }

  private translate(element: Element, reading: Reading, formulas = this.formulas): Formula {
    return translateFormula(
      element,
      reading,
      (reference) => formulas.get(this.targets.get(reference) as Definition) as Formula,
    );
  }

  private addGroup(group: Definition, members: Definition[]): void {
    const causes = new Map(members.map((member) => [member, [] as string[]]));
    for (const { name, probability, members: covered } of eventsOfGroup(group, members, this.expressions)) {
      this.components.set(name, { name, probability });
      for (const member of covered) causes.get(member)?.push(name);
    }
    for (const [member, names] of causes) {
      member.needs.push(group);
      this.formulas.set(member, this.name(member.id, or(names)));
    }
  }

  /** A house event that is given no value is false. */
  private addHouse(house: Definition, alignments: readonly Alignment[]): void {
    const state = house.element.children.length > 0 && truthOf(onlyChild(house.element));
    const alignment = alignments.find((candidate) => candidate.sets(house));
    this.formulas.set(house, alignment ? this.name(house.id, alignment.formulaOf(house, state)) : state);
    if (!alignment) return;
    addDoubt(
      house,
      remark(
        alignment.element,
        "makes a probability the mean over its phases, each taken at the whole time asked about.",
      ),
    );
    if (alignments.length > 1)
      house.obstacle = remark(alignments[1].element, "is a second alignment, and only one can be applied");
  }
}
