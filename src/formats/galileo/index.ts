import { quote, refuse } from "../../core/checks.js";
import { reworded } from "../../core/errors.js";
import { compileModel } from "../../model/compile.js";
import { contestedSpares } from "../../model/spares.js";
import { checkedModel } from "../../model/system.js";
import type { Component, Gate, Model } from "../../model/types.js";
import { canFail, type Element, isSpareGate, lookUp, reachedFrom, readElements } from "./elements.js";
import { findOrderAtStake } from "./simultaneous.js";
import { reject, splitStatements } from "./statements.js";

type Of<Kind> = Extract<Element, { kind: Kind }>;

const namesOf = (elements: readonly Element[]) => elements.map(({ name }) => name);

/** The dynamic fault tree in a Galileo file, checked. Errors begin with the line; the caller adds the file's name. */
export function parseGalileo(text: string, options: { top?: string } = {}): Model {
  const { elements, toplevel } = readElements(splitStatements(text));
  const declared = lookUp(elements, toplevel);
  if (!canFail(declared))
    reject(toplevel, `toplevel must name a gate or an event, and ${quote(declared.name)} is neither`);
  const top = options.top === undefined ? declared : elements.get(options.top);
  if (!top || !canFail(top)) refuse("top", "the name of a gate or an event", options.top);
  return new Translation([...elements.values()], top).checked();
}

class Translation {
  private readonly underSpareGates: Set<Element>;
  private readonly alwaysActive: Set<Element>;
  private readonly inspections: Of<"inspection">[];
  private readonly inspected: Set<Element>;
  private readonly hasRepairs: boolean;

  constructor(
    private readonly elements: readonly Element[],
    private readonly top: Element,
  ) {
    this.underSpareGates = reachedFrom(elements.filter(isSpareGate));
    this.alwaysActive = reachedFrom([top], isSpareGate);
    const isNoticed = (input: Element) => input.kind === "event" && input.interval > 0;
    this.inspections = this.all("inspection")
      .map((inspection) => ({ ...inspection, inputs: [...new Set(inspection.inputs.filter(isNoticed))] }))
      .filter(({ inputs }) => inputs.length > 0);
    this.inspected = new Set(this.inspections.flatMap(({ inputs }) => inputs));
    this.hasRepairs = this.inspected.size > 0 || this.all("event").some(({ component }) => component.repair);
  }

  checked(): Model {
    try {
      const model = this.model();
      const warnings = this.warnings(model);
      return checkedModel(warnings.length > 0 ? { ...model, warnings } : model);
    } catch (error) {
      throw reworded(error, (message) => this.inTermsOfFile(message));
    }
  }

  private model(): Model {
    const { top } = this;
    const isInline =
      top.kind === "gate" && !this.elements.some((user) => user.kind !== "inspection" && user.inputs.includes(top));
    const gates = this.all("gate").filter((gate) => !isInline || gate !== top);
    const lists = {
      dependencies: this.dependencies().map(({ inputs: [trigger, ...disabled], probability }) => ({
        trigger: trigger.name,
        disables: [...new Set(namesOf(disabled))],
        ...(probability < 1 && { probability }),
      })),
      restrictions: this.all("restriction").map(({ rule, inputs }) => ({ rule, of: namesOf(inputs) })),
      inspections: this.inspections.map(({ inputs, every }) => ({ of: namesOf(inputs), every, renews: true })),
    };
    return {
      format: 1,
      name: top.name,
      components: this.all("event").map((event) => this.componentOf(event)),
      failsWhen: isInline ? this.gateOf(top) : { gate: "or", of: [top.name] },
      ...(gates.length > 0 && { gates: Object.fromEntries(gates.map((gate) => [gate.name, this.gateOf(gate)])) }),
      ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
    };
  }

  private componentOf(event: Of<"event">): Component {
    const { component, dorm = 1, interval } = event;
    return {
      ...component,
      ...(component.life && this.underSpareGates.has(event) && { dormancy: this.alwaysActive.has(event) ? 1 : dorm }),
      ...(interval > 1 && this.inspected.has(event) && { wearShowsAfter: interval }),
    };
  }

  private gateOf(element: Of<"gate">): Gate {
    const of = namesOf(element.inputs);
    if (element.gate === "atLeast") return { gate: "atLeast", k: element.k, of };
    return element.gate === "spare" && this.hasRepairs
      ? { gate: "spare", switchesBack: true, of }
      : { gate: element.gate, of };
  }

  private warnings(model: Model): string[] {
    const warnings: string[] = [];
    const place = ({ name, line }: Element) => `${quote(name)} (line ${line})`;
    const waiting = reachedFrom(this.elements.filter(isSpareGate).flatMap(({ inputs }) => inputs.slice(1)));
    const vague = this.all("event").find(
      (event) =>
        event.dorm === undefined && event.component.life && waiting.has(event) && !this.alwaysActive.has(event),
    );
    if (vague) warnings.push(`A spare with no dorm, such as ${place(vague)}, is taken to be hot: dorm=1.`);
    // After a repair, too, two gates may want the same spare at once.
    const [contested] = this.hasRepairs ? contestedSpares(compileModel(model)) : [];
    const atStake =
      findOrderAtStake(this.elements) ??
      (contested && (this.elements.find(({ name }) => name === contested.name) ?? this.top));
    if (atStake) {
      warnings.push(
        `The answer may depend on the order of simultaneous failures at ${place(atStake)}. A trigger and its dependents fail at one instant, a tie counts as in order, and spare gates claim in the order in which the tree lists them.`,
      );
    }
    const [dependency] = this.dependencies();
    if (dependency && this.hasRepairs) {
      warnings.push(
        `An event that a dependency fails, as at ${place(dependency)}, is down only until its trigger is repaired.`,
      );
    }
    return warnings;
  }

  /** Puts a line and a name in place of the path at which the model's own checks found a fault. */
  private inTermsOfFile(message: string): string {
    const lists = {
      components: this.all("event"),
      dependencies: this.dependencies(),
      restrictions: this.all("restriction"),
      inspections: this.inspections,
    };
    const paths: [string, Element][] = [
      ["failsWhen", this.top],
      ...this.all("gate").map((gate): [string, Element] => [`gates.${gate.name}`, gate]),
      ...Object.entries(lists).flatMap(([key, list]) =>
        list.map((item, i): [string, Element] => [`${key}[${i}]`, item]),
      ),
    ];
    const [found] = paths.filter(([path]) => message.startsWith(path)).sort(([a], [b]) => b.length - a.length);
    if (!found) return message;
    const [path, { line, name }] = found;
    return `line ${line}: ${quote(name)}${message.slice(path.length).replace(/^\S*/, "")}`;
  }

  private dependencies(): Of<"dependency">[] {
    return this.all("dependency").filter(({ probability }) => probability > 0);
  }

  private all<Kind extends Element["kind"]>(kind: Kind): Of<Kind>[] {
    return this.elements.filter((element): element is Of<Kind> => element.kind === kind);
  }
}
