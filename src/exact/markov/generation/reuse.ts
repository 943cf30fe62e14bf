// Sweeps and draws of parameters ask for one chain after another that differ only in their rates. Each rate of a chain
// is a sum of multiples of its model's, so the states need be searched only once.
import type { Distribution } from "../../../distributions/types.js";
import type { CompiledModel } from "../../../model/compile.js";
import { phasesOf } from "../../../model/groups.js";
import type { GeneratedChain } from "./generate.js";

const MOST_KEPT = 8;
const MOST_TERMS = 200_000;

/** A model taken apart into its constant rates, and all else that decides its chain. */
export class ModelPattern {
  /** The distinct rates, numbered as they were met. */
  readonly rates = new Map<number, number>();
  /** Keys and values, with each rate as its number: equal rates let units be counted together. */
  private readonly words: unknown[] = [];

  constructor({ source, written, parameters, ...compiled }: CompiledModel, untilFailure: boolean) {
    this.add([compiled, untilFailure]);
    // Crews that go by risk compare the rates.
    if (compiled.crewOrder === "risk") this.add([...this.rates.keys()]);
  }

  matches({ words }: ModelPattern): boolean {
    return words.length === this.words.length && words.every((word, i) => word === this.words[i]);
  }

  private add(part: unknown): void {
    const { words, rates } = this;
    if (typeof part !== "object" || part === null) words.push(part);
    else if (Array.isArray(part) || part instanceof Int32Array) {
      words.push(Array, part.length);
      for (let i = 0; i < part.length; i++) this.add(part[i]);
    } else {
      const phases = "family" in part && phasesOf(part as Distribution);
      if (phases && !rates.has(phases.rate)) rates.set(phases.rate, rates.size);
      if (phases) words.push(...Object.keys(part), part.family, phases.count, rates.get(phases.rate));
      else {
        for (const key in part) {
          words.push(key);
          this.add(part[key as keyof object]);
        }
      }
      words.push(Object);
    }
  }
}

const kept: Recording[] = [];

/** How a search came by each rate of a chain. */
export class Recording {
  /** The steps that the search took, and the budget with which it was sure not to give up. */
  steps = 0;
  leastBudget = 0;
  private chain: GeneratedChain | undefined;
  private isWhole = true;
  // Term i adds `weights[i]` times the model's rate `sources[i]` to a transition.
  private transitions: number[] = [];
  private readonly weights: number[] = [];
  private readonly sources: number[] = [];

  constructor(private readonly pattern: ModelPattern) {}

  static like(pattern: ModelPattern): Recording | undefined {
    return kept.find((recording) => recording.pattern.matches(pattern));
  }

  /** `transition` is its number, or `~state` for the last out of a state. */
  add(transition: number, weight: number, rate: number): void {
    const source = this.isWhole ? this.pattern.rates.get(rate) : undefined;
    this.isWhole = source !== undefined && weight * rate > 0 && this.weights.length < MOST_TERMS;
    if (!this.isWhole) return;
    this.transitions.push(transition);
    this.weights.push(weight);
    this.sources.push(source as number);
  }

  keep(chain: GeneratedChain): void {
    if (!this.isWhole || chain.ageing.length > 0 || chain.jumps.some(({ rate }) => rate.length > MOST_TERMS)) return;
    this.chain = chain;
    this.transitions = this.transitions.map((at) => (at < 0 ? chain.start[~at + 1] - 1 : at));
    if (kept.unshift(this) > MOST_KEPT) kept.pop();
  }

  /** The chain that a search would find for a model of like pattern, to the bit. Undefined if a rate underflows. */
  replay(pattern: ModelPattern): GeneratedChain | undefined {
    const { transitions, weights, sources } = this;
    const chain = this.chain as GeneratedChain;
    const rates = [...pattern.rates.keys()];
    const rate = new Float64Array(chain.rate.length);
    for (let i = 0; i < weights.length; i++) {
      const term = weights[i] * rates[sources[i]];
      if (term === 0) return undefined;
      rate[transitions[i]] += term;
    }
    return { ...chain, rate };
  }
}
