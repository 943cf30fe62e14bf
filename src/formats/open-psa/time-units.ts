import { quote } from "../../core/checks.js";
import { type Element, reject, remark } from "./xml.js";

const PLAIN = ["bool", "int", "float", "demands"];
const OF_TIME = /^(?:(hours|years)(?:-1)?|(fit))$/;

/** The units of time that a model names. They are labels, as in other tools, and are not converted. */
export class TimeUnits {
  private readonly firstUses = new Map<string, Element>();

  note(element: Element): void {
    const unit = element.attributes.unit?.trim();
    if (unit === undefined || PLAIN.includes(unit)) return;
    const [, time, fit] = OF_TIME.exec(unit) ?? reject(element, `has the unit ${quote(unit)}, which is not known`);
    if (!this.firstUses.has(time ?? fit)) this.firstUses.set(time ?? fit, element);
  }

  noteUse(reference: Element, definition: Element): void {
    const [used, defined] = [reference, definition].map(({ attributes }) => attributes.unit?.trim());
    if (used && defined && used !== defined) reject(reference, `is in ${used}, but is defined in ${defined}`);
    this.note(reference);
  }

  warnings(): string[] {
    const units = [...this.firstUses.keys()];
    const odd = units.includes("fit") ? "fit" : units[1];
    if (odd === undefined) return [];
    const others = odd === "fit" ? "that is, failures in 10⁹ hours" : `and others are in ${units[0]}`;
    const complaint = `is in ${odd}, ${others}. Units are not converted, so the model's own arithmetic must do that.`;
    return [remark(this.firstUses.get(odd) as Element, complaint)];
  }
}
