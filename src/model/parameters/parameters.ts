import { quote, refuse } from "../../core/checks.js";
import { InputError, MethodError } from "../../core/errors.js";
import type { Random } from "../../math/random.js";
import type { Model } from "../types.js";
import type { Definition } from "./check.js";
import { type Placed, parametersNeeded } from "./definitions.js";
import { type Cell, Program } from "./program.js";
import { filledIn, pathOf, type Site, sitesOf } from "./sites.js";
import type { WithParameters } from "./types.js";

/** A site with its cell. */
export interface Slot extends Site {
  cell: Cell;
  /** The index of the component that it is in, if any. */
  component: number | undefined;
  /** Whether it is a component's `probability`, the one number that may change with the time or be unknown. */
  isProbability: boolean;
  /** A draw beyond these is moved to the nearer one. */
  least: number;
  most: number;
}

const SHARES = ["probability", "coverage", "improvement", "beta", "detects"];
/** Stands for a rate that was drawn below 0. */
const LEAST_RATE = 1e-300;

const isOutOfRange = ({ cell, least, most }: Slot) => cell.value < least || cell.value > most;

/**
 * The values of a model's expressions. They start with each deviate at its mean, and change with each `draw`.
 * The same generator gives the same draws anywhere.
 */
export class Parameters {
  readonly slots: readonly Slot[];
  /** One for each deviate: the name of its parameter, or else of its place, such as `pump.life.rate`. */
  readonly names: readonly string[];
  readonly definitions: ReadonlyMap<string, Placed<Definition>>;
  readonly program = new Program();
  /** How many draws so far have put a probability outside 0 to 1, or a rate below 0, and were moved to that bound. */
  drawsOutOfRange = 0;
  private isDrawn = false;

  constructor(
    private readonly written: Model,
    sites: readonly Site[] = sitesOf(written),
  ) {
    const { program } = this;
    this.definitions = parametersNeeded(sites, (written as WithParameters<Model>).parameters);
    for (const [name, { expression, path }] of this.definitions) program.define(name, expression, path);
    this.slots = sites.map((site) => this.slotOf(site));
    this.names = program.deviates.map(({ name }) => name);
  }

  /** Draws every deviate anew. */
  draw(random: Random): void {
    this.program.draw(random);
    this.isDrawn = true;
    if (this.slots.some(isOutOfRange)) this.drawsOutOfRange++;
  }

  /** The present value of the deviate with this index in `names`. */
  deviate(index: number): number {
    return this.program.deviates[index].cell.value;
  }

  valueAt({ cell: { value }, least, most }: Slot): number {
    return this.isDrawn ? Math.min(Math.max(value, least), most) : value;
  }

  /** The model with the present values and nothing but numbers. It is still to be checked. */
  model(time?: number): Model {
    this.program.setTime(time ?? 0);
    return filledIn(this.written, this.slots, (index) => {
      const slot = this.slots[index];
      if (slot.cell.isUnknown || (slot.cell.isTimed && time === undefined)) throw this.whyNoNumber(slot);
      return slot.isProbability ? this.probabilityAt(slot) : this.valueAt(slot);
    });
  }

  /** The same as `valueAt`, but checked, since a probability can leave its range as time passes. */
  probabilityAt(slot: Slot): number {
    const value = this.valueAt(slot);
    if (value >= 0 && value <= 1) return value;
    if (slot.cell.isUnknown) throw this.whyNoNumber(slot);
    const when = slot.cell.isTimed ? ` at the time ${this.program.time}` : "";
    return refuse(`the probability of ${this.ownerOf(slot)}${when}`, "from 0 to 1", value);
  }

  /** For whatever needs a fixed number, of a probability that is unknown or changes with the time. */
  whyNoNumber(slot: Slot): InputError {
    const owner = this.ownerOf(slot);
    return slot.cell.isUnknown
      ? new InputError(`${owner} has no probability. Without one, only cut sets can be found.`)
      : new MethodError(
          `${owner} has a probability that changes with the time, and no life. That gives only the chance of being down at a stated time, or by the exact method its mean or curve.`,
        );
  }

  private ownerOf({ component }: Slot): string {
    return quote(this.written.components[component as number].name);
  }

  private slotOf(site: Site): Slot {
    const { expression, path, keys } = site;
    const component = keys[0] === "components" ? (keys[1] as number) : undefined;
    const name = component === undefined ? path : pathOf([this.written.components[component].name, ...keys.slice(2)]);
    const isProbability = component !== undefined && keys.length === 3 && keys[2] === "probability";
    const cell = this.program.add(expression, isProbability ? this.written.components[component].name : name, path);
    if (!isProbability && (cell.isTimed || cell.isUnknown)) {
      throw new InputError(`${path} ${cell.isTimed ? "depends on the time" : "is unknown"}, as only a probability may`);
    }
    const key = String(keys.at(-1));
    const [least, most] = SHARES.includes(key) ? [0, 1] : [key === "rate" ? LEAST_RATE : -Infinity, Infinity];
    return { ...site, cell, component, isProbability, least, most };
  }
}
