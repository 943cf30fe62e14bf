import { quote } from "../../core/checks.js";
import { inOrderOfNeed } from "../../model/parameters/order.js";
import { byName } from "./definitions.js";
import { checkParts, findAll, partOf } from "./document.js";
import { attributeOf, checkAttributes, type Element, reject } from "./xml.js";

const TREE_PARTS = ["define-functional-event", "define-sequence", "define-branch", "initial-state"];
const REFERENCES = ["sequence", "branch", "rule", "event-tree"];

/** The event trees of a document, with every name in them resolved. */
export class EventTreeIndex {
  /** Each initiating event that has a tree. */
  readonly starts: { initiatingEvent: Element; tree: Element }[] = [];
  readonly withoutTree: Element[] = [];
  private readonly targets = new Map<Element, Element>();

  constructor(elements: readonly Element[]) {
    const named = (tag: string, among = elements) => byName(among.filter((element) => element.tag === tag));
    const [trees, rules] = [named("define-event-tree"), named("define-rule")];
    const anySequence = new Map([...trees.values()].flatMap((tree) => [...named("define-sequence", tree.children)]));
    const needs = new Map<Element, Element[]>();
    const link = (holder: Element, tables: Record<string, Map<string, Element>>) => {
      const targets = findAll(holder, REFERENCES).map((reference) => {
        checkAttributes(reference, ["name"]);
        const table = tables[reference.tag] ?? reject(reference, `cannot stand in a <${holder.tag}>`);
        const found = lookUp(table, reference, "name", reference.tag === "sequence" ? anySequence : undefined);
        const target = reference.tag === "event-tree" ? partOf(found, "initial-state") : found;
        this.targets.set(reference, target);
        return target;
      });
      needs.set(holder, targets);
    };

    for (const rule of rules.values()) link(rule, { rule: rules, "event-tree": trees });
    for (const tree of trees.values()) {
      checkParts(tree, TREE_PARTS);
      partOf(tree, "initial-state");
      const [functionalEvents, sequence, branch] = TREE_PARTS.slice(0, 3).map((tag) => named(tag, tree.children));
      for (const part of tree.children) {
        link(
          part,
          part.tag === "define-sequence" ? { rule: rules, "event-tree": trees } : { rule: rules, sequence, branch },
        );
      }
      checkForks(tree, functionalEvents);
    }
    const initiatingEvents = named("define-initiating-event");
    for (const event of initiatingEvents.values()) link(event, { rule: rules });
    inOrderOfNeed(
      needs.keys(),
      (holder) => needs.get(holder) ?? [],
      (holder) => reject(holder, "leads back to itself"),
    );
    this.findStarts(initiatingEvents, named("define-initiating-event-group"), trees);
  }

  /** What a `sequence`, `branch`, `rule` or `event-tree` stands for. For the last it is the initial state. */
  targetOf(reference: Element): Element {
    return this.targets.get(reference) as Element;
  }

  private findStarts(events: Map<string, Element>, groups: Map<string, Element>, trees: Map<string, Element>): void {
    const treeOf = new Map<Element, Element>();
    const membersOf = (holder: Element) => {
      if (holder.tag === "define-initiating-event") return [];
      checkParts(holder, ["initiating-event", "initiating-event-group"]);
      return holder.children.map((member) =>
        lookUp(member.tag === "initiating-event" ? events : groups, member, "name"),
      );
    };
    for (const holder of [...events.values(), ...groups.values()]) {
      checkAttributes(holder, ["name", "event-tree"]);
      if (!("event-tree" in holder.attributes)) continue;
      const tree = lookUp(trees, holder, "event-tree");
      for (const member of inOrderOfNeed([holder], membersOf, (group) => reject(group, "holds itself"))) {
        if ((treeOf.get(member) ?? tree) !== tree)
          reject(member, `${quote(member.attributes.name)} is given two event trees`);
        treeOf.set(member, tree);
      }
    }
    for (const initiatingEvent of events.values()) {
      const tree = treeOf.get(initiatingEvent);
      if (tree) this.starts.push({ initiatingEvent, tree });
      else this.withoutTree.push(initiatingEvent);
    }
  }
}

function lookUp(
  table: Map<string, Element>,
  element: Element,
  attribute: string,
  other?: Map<string, Element>,
): Element {
  const name = attributeOf(element, attribute);
  const what = attribute === "name" ? "" : `the ${attribute.replace("-", " ")} `;
  return table.get(name) ?? other?.get(name) ?? reject(element, `names ${what}${quote(name)}, which is not defined`);
}

function checkForks(holder: Element, functionalEvents: Map<string, Element>): void {
  for (const fork of findAll(holder, ["fork"])) {
    checkAttributes(fork, ["functional-event"]);
    lookUp(functionalEvents, fork, "functional-event");
    checkParts(fork, ["path"]);
    if (byName(fork.children, "state").size === 0) reject(fork, "has no <path>");
    checkForks(fork, functionalEvents);
  }
}
