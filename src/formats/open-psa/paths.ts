import { LimitError } from "../../core/errors.js";
import type { EventPath } from "../../model/event-trees.js";
import type { Expression } from "../../model/parameters/types.js";
import { settingOf } from "./alignments.js";
import { type Reading, readingOf } from "./definitions.js";
import { partOf } from "./document.js";
import type { EventTreeIndex } from "./event-trees.js";
import type { Formula } from "./formulas.js";
import type { Logic, Settings } from "./logic.js";
import { attributeOf, type Element, onlyChild, reject, remark } from "./xml.js";

const MAX_PATHS = 100_000;
const MAX_INSTRUCTIONS = 2_000_000;
/** Forks, branches, rules and links inside one another. */
const MAX_DEPTH = 1000;

/** What has been gathered on the way to some point of a tree. */
interface Progress {
  initiatingEvent: string;
  tree: number;
  forks: EventPath["forks"];
  when: Formula[];
  factors: Expression[];
  settings: Settings;
  depth: number;
  /** Inside the definition of a sequence: whether that has linked to another tree yet. */
  isLinked?: boolean;
}

/** Walks event trees from left to right, and follows their instructions. */
export class PathWalker {
  readonly paths: EventPath[] = [];
  readonly reading: Reading;
  private instructions = 0;
  private readonly constraints: Formula[];

  constructor(
    private readonly index: EventTreeIndex,
    private readonly logic: Logic,
  ) {
    this.reading = readingOf(index.starts[0].tree);
    this.constraints = logic.constraints();
    for (const { initiatingEvent, tree } of index.starts) {
      const name = attributeOf(initiatingEvent, "name");
      const start = { initiatingEvent: name, tree: 0, forks: [], when: [], factors: [], settings: new Map(), depth: 0 };
      const progress = this.runAll(initiatingEvent.children, start);
      if (progress.when.length + progress.factors.length > 0) {
        reject(
          initiatingEvent,
          "collects something, which is not supported: sequences are solved given their initiating event",
        );
      }
      this.walk(partOf(tree, "initial-state"), progress);
    }
  }

  private walk(branch: Element, before: Progress): void {
    const end = branch.children.at(-1);
    if (!end || !["fork", "branch", "sequence"].includes(end.tag))
      reject(branch, "must end in a <fork>, a <branch> or a <sequence>");
    const progress = this.runAll(branch.children.slice(0, -1), this.deeper(branch, before));
    if (end.tag === "branch") this.walk(this.index.targetOf(end), progress);
    else if (end.tag === "sequence") this.finish(end, progress);
    else {
      const { tree, forks } = progress;
      const functionalEvent = attributeOf(end, "functional-event");
      for (const path of end.children) {
        const fork = { functionalEvent, state: attributeOf(path, "state"), ...(tree > 0 && { tree }) };
        this.walk(path, { ...progress, forks: [...forks, fork] });
      }
    }
  }

  private finish(end: Element, before: Progress): void {
    const { initiatingEvent, forks, when, factors, isLinked } = this.runAll(this.index.targetOf(end).children, {
      ...before,
      isLinked: false,
    });
    if (isLinked) return;
    const conditions = [...when, ...this.constraints].filter((formula) => formula !== true);
    const sequence = attributeOf(end, "name");
    this.paths.push({ initiatingEvent, forks, sequence, when: conditions, ...(factors.length > 0 && { factors }) });
    if (this.paths.length > MAX_PATHS)
      throw new LimitError(remark(end, `takes the event trees past ${MAX_PATHS} paths`));
  }

  private runAll(instructions: readonly Element[], progress: Progress): Progress {
    return instructions.reduce((soFar, instruction) => this.run(instruction, soFar), progress);
  }

  private run(instruction: Element, progress: Progress): Progress {
    const { logic, reading } = this;
    const { tag, children } = instruction;
    const deeper = this.deeper(instruction, progress);
    const runInside = (inner: readonly Element[]) => ({ ...this.runAll(inner, deeper), depth: progress.depth });
    switch (tag) {
      case "collect-formula":
        return { ...progress, when: [...progress.when, logic.collect(instruction, reading, progress.settings)] };
      case "collect-expression":
        return { ...progress, factors: [...progress.factors, this.factorOf(instruction, progress)] };
      case "set-house-event":
        return {
          ...progress,
          settings: new Map([...progress.settings, settingOf(instruction, logic.document.events)]),
        };
      case "block":
        return runInside(children);
      case "rule":
        return runInside(this.index.targetOf(instruction).children);
      case "if":
        if (children.length < 2 || children.length > 3)
          reject(instruction, "must hold a condition and one or two instructions");
        return runInside(this.holds(children[0], progress) ? children.slice(1, 2) : children.slice(2));
      case "event-tree":
        if (progress.isLinked !== false)
          reject(instruction, "can only link from the definition of a sequence, and once");
        this.walk(this.index.targetOf(instruction), { ...deeper, tree: progress.tree + 1, isLinked: undefined });
        return { ...progress, isLinked: true };
      default:
        return reject(instruction, "is not supported as an instruction");
    }
  }

  private deeper(element: Element, progress: Progress): Progress {
    if (progress.depth >= MAX_DEPTH || ++this.instructions > MAX_INSTRUCTIONS) {
      throw new LimitError(
        remark(element, `takes the event trees past a depth of ${MAX_DEPTH}, or ${MAX_INSTRUCTIONS} instructions`),
      );
    }
    return { ...progress, depth: progress.depth + 1 };
  }

  private factorOf(instruction: Element, progress: Progress): Expression {
    const factor = this.translate(onlyChild(instruction), progress);
    const { value, isTimed } = this.logic.expressions.evaluate(factor);
    return value < 0 && !isTimed ? reject(instruction, `must be zero or more, got ${value}`) : factor;
  }

  private holds(condition: Element, progress: Progress): boolean {
    const { value, isTimed, isUnknown } = this.logic.expressions.evaluate(this.translate(condition, progress));
    if (isTimed || isUnknown) reject(condition, "is a condition that depends on the time or on an unsupported element");
    return value !== 0;
  }

  private translate(expression: Element, { initiatingEvent, forks, tree }: Progress): Expression {
    const test = (element: Element) => {
      const name = attributeOf(element, "name");
      if (element.tag === "test-initiating-event") return name === initiatingEvent;
      const fork = forks.findLast((each) => each.functionalEvent === name && (each.tree ?? 0) === tree);
      return fork?.state === attributeOf(element, "state");
    };
    return this.logic.expressions.translate(expression, { reading: this.reading, test });
  }
}
