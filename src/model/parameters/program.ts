import { InputError, reworded } from "../../core/errors.js";
import type { Random } from "../../math/random.js";
import { argumentsOf, type Definition, formOf, isJoint } from "./check.js";
import { OPERATIONS, type OperationName } from "./operations.js";
import type { Deviate, Expression, JointDeviate } from "./types.js";

/** One number of a program, with what it depends on. */
export interface Cell {
  value: number;
  readonly op: OperationName | undefined;
  readonly inputs: readonly Cell[];
  readonly isUncertain: boolean;
  readonly isTimed: boolean;
  readonly isUnknown: boolean;
  /** Finds the value again. Given a generator, a deviate draws anew; otherwise it keeps its draw, or its mean. */
  readonly find: (random?: Random) => number;
}

function cellOf(find: Cell["find"], inputs: readonly Cell[] = [], op?: OperationName, isDeviate = false): Cell {
  return {
    value: find(),
    op,
    inputs,
    isUncertain: isDeviate || inputs.some((input) => input.isUncertain),
    isTimed: op === "time" || inputs.some((input) => input.isTimed),
    isUnknown: op === "unknown" || inputs.some((input) => input.isUnknown),
    find,
  };
}

/** Checked expressions as cells, each after its inputs. They start with the deviates at their means and the time at 0. */
export class Program {
  /** The deviates, by the name of their parameter or else of their place. */
  readonly deviates: { name: string; cell: Cell }[] = [];
  /** The cells that change with the time. */
  readonly timed: Cell[] = [];
  private readonly uncertain: Cell[] = [];
  private readonly named = new Map<string, Map<string | undefined, Cell>>();
  private readonly deviateCounts = new Map<string, number>();
  time = 0;

  define(name: string, definition: Definition, path: string): void {
    const parts = isJoint(definition) ? this.addJoint(name, definition) : undefined;
    this.named.set(name, parts ?? new Map([[undefined, this.add(definition as Expression, name, path)]]));
  }

  add(expression: Expression, name: string, path: string): Cell {
    if (typeof expression === "number") return cellOf(() => expression);
    if ("parameter" in expression) return this.named.get(expression.parameter)?.get(expression.part) as Cell;
    if ("deviate" in expression) return this.addDeviate(expression, name, path);
    const { op, of = [] } = expression;
    if (op === "time") return this.keep(cellOf(() => this.time, [], op));
    if (op === "unknown") return cellOf(() => Number.NaN, [], op);
    const inputs = of.map((inner, i) => this.add(inner, name, `${path}.of[${i}]`));
    const [{ apply }, read] = [OPERATIONS[op], readerOf(inputs)];
    return this.keep(cellOf(() => apply(read()), inputs, op));
  }

  draw(random: Random): void {
    for (const cell of this.uncertain) cell.value = cell.find(random);
  }

  setTime(time: number): void {
    if (time === this.time) return;
    this.time = time;
    for (const cell of this.timed) cell.value = cell.find();
  }

  private keep(cell: Cell): Cell {
    if (cell.isUncertain) this.uncertain.push(cell);
    if (cell.isTimed) this.timed.push(cell);
    return cell;
  }

  private addDeviate(deviate: Deviate, name: string, path: string): Cell {
    const form = formOf(deviate);
    const inputs = argumentsOf(deviate).flatMap(([key, values]) => {
      const cells = values.map((value) => this.add(value, name, `${path}.${key}`));
      if (form.shapes?.includes(key) && cells[0].isTimed)
        throw new InputError(`${path}.${key} cannot depend on the time`);
      return cells;
    });
    const read = readerOf(inputs);
    const findLaw = () => {
      try {
        return form.law(read());
      } catch (error) {
        throw reworded(error, (complaint) => `${path}.${complaint}`);
      }
    };
    const fixedLaw = inputs.some((input) => input.isUncertain || input.isTimed) ? undefined : findLaw();
    let standard: number | undefined;
    const find = (random?: Random) => {
      const law = fixedLaw ?? findLaw();
      if (random) standard = law.drawStandard(random);
      return standard === undefined ? law.mean : law.fromStandard(standard);
    };
    return this.list(name, cellOf(find, inputs, undefined, true));
  }

  private addJoint(name: string, { estimates, samples }: JointDeviate): Map<string, Cell> {
    let row = Object.values(estimates);
    // The parts are drawn in turn, so the first picks the row for all.
    const parts = Object.keys(estimates).map((part, i): [string, Cell] => {
      const find = (random?: Random) => {
        if (random && i === 0) row = samples[random.below(samples.length)];
        return row[i];
      };
      return [part, this.list(`${name}.${part}`, cellOf(find, [], undefined, true))];
    });
    return new Map(parts);
  }

  private list(name: string, cell: Cell): Cell {
    const count = (this.deviateCounts.get(name) ?? 0) + 1;
    this.deviateCounts.set(name, count);
    this.deviates.push({ name: count === 1 ? name : `${name} (${count})`, cell });
    return this.keep(cell);
  }
}

/** Reads the values of cells into one array, which it uses again. */
function readerOf(cells: readonly Cell[]): () => number[] {
  const values = cells.map(() => Number.NaN);
  return () => {
    for (let i = 0; i < cells.length; i++) values[i] = cells[i].value;
    return values;
  };
}
