import { shorten } from "../../display/values.js";
import { describeReplacement, describeRules } from "../../model/describe.js";
import { splitUnitName } from "../../model/names.js";
import { withExpressionsAsText } from "../../model/parameters/describe.js";
import type { GateInput, Model } from "../../model/types.js";

const MOST_NOTES = 9;
const LONGEST_NOTE = 160;

/** Inspections, common causes, dependencies, restrictions and replacements, as numbered notes on what they concern. */
export class Footnotes {
  readonly lines: string[];
  private readonly subjects: (readonly GateInput[])[];

  constructor(written: Model) {
    const { model } = withExpressionsAsText(written);
    const replaced = model.components.flatMap(({ name, replacement }) =>
      replacement ? { rule: "replacement", of: name, how: describeReplacement(replacement), inputs: [name] } : [],
    );
    const rules = [...describeRules(model), ...replaced];
    const shown = rules.slice(0, MOST_NOTES);
    this.subjects = shown.map(({ inputs }) => inputs);
    this.lines = shown.map(({ rule, of, how }, index) =>
      shorten(`(${index + 1}) ${rule[0].toUpperCase()}${rule.slice(1)} of ${of}: ${how}.`, LONGEST_NOTE),
    );
    if (rules.length > shown.length) this.lines.push(`The model has ${rules.length - shown.length} more such rules.`);
  }

  /** What follows the label of a unit, a group or a named gate, such as ` (1, 3)`. */
  marksOn(name: string): string {
    const overlaps = (other: GateInput) =>
      typeof other === "string" &&
      (other === name || other === splitUnitName(name)[0] || splitUnitName(other)[0] === name);
    const numbers = this.subjects.flatMap((inputs, index) => (inputs.some(overlaps) ? index + 1 : []));
    return numbers.length > 0 ? ` (${numbers.join(", ")})` : "";
  }
}
