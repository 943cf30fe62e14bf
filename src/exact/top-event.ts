import { LimitError } from "../core/errors.js";
import type { Job } from "../core/job.js";
import type { Structure } from "../model/structure.js";
import { buildDiagram } from "./bdd/build.js";
import { type Diagram, edgeChances } from "./bdd/diagram.js";
import { conditionalMeans, slopes } from "./bdd/sensitivity.js";
import { allocateChances, type Chance, type Chances, selectChances } from "./chances.js";
import { circuitOf } from "./circuit/circuit.js";
import { type Module, splitIntoModules } from "./circuit/modules.js";
import { simplify } from "./circuit/simplify.js";
import { consecutiveChance } from "./consecutive/recursion.js";
import { LIGHT_STEP, type Work, within } from "./work.js";

/** About five seconds for one module. The Aralia tree das9701, which takes SCRAM minutes, needs 13 million. */
const MOST_STEPS = 16_000_000;

/**
 * The top event of a tree of independent units, as a function of their chances. Each module is solved by a decision
 * diagram, built when first needed, or by the recursion for consecutive systems. Arrays that are "by part" list the
 * units and then the modules, of which the last is the top.
 */
export class TopEvent {
  readonly unitCount: number;
  readonly isCoherent: boolean;
  private readonly modules: Module[];
  private readonly built = new Map<Module, Diagram>();
  private readonly mostSteps: number;

  /** A job with a time limit has said how long it will wait, and so lifts the limit on steps. */
  constructor(structure: Structure, job?: Pick<Job, "secondsLeft">) {
    this.mostSteps = job && job.secondsLeft < Infinity ? Infinity : MOST_STEPS;
    this.unitCount = structure.unitCount;
    this.isCoherent = structure.isCoherent;
    this.modules = splitIntoModules(simplify(circuitOf(structure)));
  }

  /** What has been used so far, to follow "solved by". */
  get solver(): string {
    const recursion = "the recursion for consecutive systems";
    if (this.built.size === 0) return recursion;
    let nodes = 0;
    for (const diagram of this.built.values()) nodes += diagram.level.length - 1;
    const diagrams = `a decision diagram of ${nodes} node${nodes === 1 ? "" : "s"}`;
    return this.built.size < this.modules.length ? `${diagrams} and ${recursion}` : diagrams;
  }

  /** One for each module, in order. */
  *diagrams(): Work<Diagram[]> {
    const diagrams: Diagram[] = [];
    for (const module of this.modules) diagrams.push(yield* this.diagramOf(module));
    return diagrams;
  }

  /** For many sets of chances: a plain function, which reads `units` afresh at each call and allocates nothing more. */
  *evaluator(units: Chances): Work<() => Chance> {
    const diagrams = yield* this.diagrams();
    const chances = allocateChances(this.unitCount + diagrams.length);
    const scratch = new Float64Array(2 * diagrams.reduce((most, { level }) => Math.max(most, level.length), 1));
    const { down, up } = chances;
    return () => {
      down.set(units.down);
      up.set(units.up);
      for (let index = 0, part = this.unitCount; index < diagrams.length; index++, part++) {
        edgeChances(diagrams[index], chances, scratch);
        down[part] = scratch[diagrams[index].root];
        up[part] = scratch[diagrams[index].root ^ 1];
      }
      return { down: Math.min(1, down[down.length - 1]), up: Math.min(1, up[up.length - 1]) };
    };
  }

  *chance(units: Chances): Work<Chance> {
    const { down, up } = yield* this.chancesByPart(units);
    // Rounding can take a long sum a hair past 1.
    return { down: Math.min(1, down[down.length - 1]), up: Math.min(1, up[up.length - 1]) };
  }

  *chancesByPart(units: Chances): Work<Chances> {
    const chances = allocateChances(this.unitCount + this.modules.length);
    chances.down.set(units.down);
    chances.up.set(units.up);
    for (const [index, module] of this.modules.entries()) {
      const { down, up } = yield* this.solveModule(module, chances);
      chances.down[this.unitCount + index] = down;
      chances.up[this.unitCount + index] = up;
    }
    return chances;
  }

  /** By part: the derivative of the top event's chance or, with `eitherWay`, the chance that the part decides it. */
  *slopes(chances: Chances, eitherWay: boolean): Work<Float64Array> {
    return yield* this.multiplyDownwards((diagram) => slopes(diagram, chances, eitherWay && !this.isCoherent));
  }

  /** By part: the product, along the modules that hold it, of a factor that each module gives its levels. */
  *multiplyDownwards(factorsOf: (diagram: Diagram) => Work<Float64Array>): Work<Float64Array> {
    const products = new Float64Array(this.unitCount + this.modules.length).fill(1, -1);
    for (let index = this.modules.length - 1; index >= 0; index--) {
      const diagram = yield* this.diagramOf(this.modules[index]);
      const factors = yield* factorsOf(diagram);
      for (const [level, part] of diagram.parts.entries()) {
        products[part] = products[this.unitCount + index] * factors[level];
      }
    }
    return products;
  }

  /** By part: the chance that the top event is in a state, given that the part is down, and given that it is up. */
  *conditionals(chances: Chances, state: keyof Chance): Work<{ givenDown: Float64Array; givenUp: Float64Array }> {
    const top = chances.down.length - 1;
    const givenDown = new Float64Array(top + 1).fill(chances[state][top]).fill(state === "down" ? 1 : 0, top);
    const givenUp = new Float64Array(top + 1).fill(chances[state][top]).fill(state === "down" ? 0 : 1, top);
    for (let own = top; own >= this.unitCount; own--) {
      const diagram = yield* this.diagramOf(this.modules[own - this.unitCount]);
      const means = conditionalMeans(diagram, chances, givenDown[own], givenUp[own]);
      for (const [level, part] of diagram.parts.entries()) {
        givenDown[part] = means.givenDown[level];
        givenUp[part] = means.givenUp[level];
      }
      yield diagram.level.length;
    }
    return { givenDown, givenUp };
  }

  private *solveModule(module: Module, chances: Chances): Work<Chance> {
    const [{ kind, inputs }] = module.gates;
    if (module.gates.length === 1 && kind === "consecutive" && inputs.every((input, i) => input === 2 * i)) {
      return yield* consecutiveChance(module.gates[0], selectChances(chances, module.parts));
    }
    const diagram = yield* this.diagramOf(module);
    const chance = edgeChances(diagram, chances);
    yield 1 + LIGHT_STEP * diagram.level.length;
    return { down: chance[diagram.root], up: chance[diagram.root ^ 1] };
  }

  private *diagramOf(module: Module): Work<Diagram> {
    // The diagram of a single gate grows steadily, whatever the order, and only its size limits it.
    const limit = module.gates.length === 1 ? Infinity : this.mostSteps;
    const diagram = this.built.get(module) ?? (yield* within(limit, buildDiagram(module)));
    if (!diagram) {
      throw new LimitError(
        `${module.gates.length} of the tree's gates share so many inputs that their decision diagram is not built after ${limit} steps (give a time limit to go on for longer, or take a lower gate as the top)`,
      );
    }
    this.built.set(module, diagram);
    return diagram;
  }
}
