import { quote } from "../../core/checks.js";
import { type Definition, type Kind, Names, type Reading, readingOf, within } from "./definitions.js";
import { checkAttributes, type Element, reject } from "./xml.js";

/** What the files of one model define. */
export interface Document {
  events: Names;
  parameters: Names;
  commonCauseGroups: { group: Definition; members: Definition[] }[];
  substitutions: Reading[];
  /** Alignments, and the parts of event trees. */
  others: Element[];
}

const CONTAINERS = ["define-fault-tree", "define-component", "model-data"];
const EVENTS = ["define-gate", "define-basic-event", "define-house-event"];
const OTHERS = [
  "define-alignment",
  "define-mission",
  "define-event-tree",
  "define-initiating-event",
  "define-initiating-event-group",
  "define-rule",
];
/** Consequences only put sequences into bins, and an external function is refused where it is called. */
const WITHOUT_EFFECT = [
  "define-consequence",
  "define-consequence-group",
  "define-extern-library",
  "define-extern-function",
];

export function collectDocument(roots: readonly Element[]): Document {
  const [events, parameters, groups] = [new Names(), new Names(), new Names()];
  const document: Document = { events, parameters, commonCauseGroups: [], substitutions: [], others: [] };
  const collect = (element: Element, scope: string, isInPrivate: boolean): void => {
    const { tag, attributes, children } = element;
    if (EVENTS.includes(tag)) {
      events.define(tag.slice("define-".length) as Kind, element, scope, isPrivate(element, isInPrivate));
    } else if (tag === "define-parameter") {
      parameters.define("parameter", element, scope, isPrivate(element, isInPrivate, "unit"));
    } else if (CONTAINERS.includes(tag)) {
      const name = tag === "model-data" ? undefined : attributes.name?.trim();
      const holdsPrivate = isPrivate(element, isInPrivate);
      for (const child of children) collect(child, name ? within(scope, name) : scope, holdsPrivate);
    } else if (tag === "define-CCF-group") {
      const arePrivate = isPrivate(element, isInPrivate, "model");
      const members = partOf(element, "members").children.map((member) => {
        if (member.tag !== "basic-event") reject(member, "cannot be a member of a group; use <basic-event>");
        return events.define("basic-event", member, scope, arePrivate);
      });
      document.commonCauseGroups.push({ group: groups.define("CCF-group", element, scope, arePrivate), members });
    } else if (tag === "define-substitution") document.substitutions.push(readingOf(element, scope));
    else if (OTHERS.includes(tag)) document.others.push(element);
    else if (!WITHOUT_EFFECT.includes(tag)) reject(element, "is not a definition of Open-PSA");
  };
  for (const root of roots) {
    if (root.tag !== "opsa-mef") reject(root, "is not the root of an Open-PSA model, which is <opsa-mef>");
    for (const child of root.children) collect(child, "", false);
  }
  return document;
}

/** What a container holds takes the container's role, unless it states its own. */
function isPrivate(element: Element, isInPrivate: boolean, ...otherAttributes: string[]): boolean {
  checkAttributes(element, ["name", "role", ...otherAttributes]);
  const role = element.attributes.role?.trim();
  if (role === undefined) return isInPrivate;
  if (role !== "public" && role !== "private")
    reject(element, `must be public or private, got the role ${quote(role)}`);
  return role === "private";
}

/** The one child with a tag. */
export function partOf(element: Element, tag: string): Element {
  const parts = element.children.filter((child) => child.tag === tag);
  return parts.length === 1 ? parts[0] : reject(element, `must hold one <${tag}>, got ${parts.length}`);
}

export function checkParts(element: Element, tags: readonly string[]): void {
  const stray = element.children.find(({ tag }) => !tags.includes(tag));
  if (stray)
    reject(stray, `is not supported in <${element.tag}>, which holds ${tags.map((tag) => `<${tag}>`).join(", ")}`);
}

/** The elements with these tags, at any depth inside an element. */
export function findAll(element: Pick<Element, "children">, tags: readonly string[], found: Element[] = []): Element[] {
  for (const child of element.children) {
    if (tags.includes(child.tag)) found.push(child);
    else findAll(child, tags, found);
  }
  return found;
}
