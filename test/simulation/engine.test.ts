import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/math/random.js";
import { compileModel } from "../../src/model/compile.js";
import { evaluateStructure } from "../../src/model/evaluate.js";
import { Engine } from "../../src/simulation/engine/engine.js";
import { FixedOdds } from "../../src/simulation/engine/fixed-odds.js";
import { PriorityQueue } from "../../src/simulation/engine/priority-queue.js";
import { RatePool } from "../../src/simulation/engine/rate-pool.js";
import { LifeLottery } from "../../src/simulation/engine/redraw.js";
import { State, WAITING, WORKING } from "../../src/simulation/engine/state.js";
import { Distance } from "../../src/simulation/structure/distance.js";
import { flatDiagramOf } from "../../src/simulation/structure/flat-diagram.js";
import { TopChance } from "../../src/simulation/structure/top-chance.js";
import { randomMarkovModel } from "./random-models.js";

const UNITS = 6;
const unit = fc.integer({ min: 1, max: UNITS }).map((number) => `u[${number}]`);

const staticModel = (failsWhen) =>
  compileModel({ format: 1, components: [{ name: "u", count: UNITS, probability: 0.1 }], failsWhen });

function trees(kinds) {
  const { gate } = fc.letrec((tie) => ({
    gate: fc
      .record({
        kind: fc.constantFrom(...kinds),
        of: fc.array(fc.oneof({ maxDepth: 2 }, unit, unit, tie("gate")), { minLength: 1, maxLength: 6 }),
        a: fc.nat(),
        b: fc.nat(),
        circular: fc.boolean(),
      })
      .map(({ kind, of, a, b, circular }) => {
        const width = 1 + (a % of.length);
        if (kind === "not") return { gate: kind, of: [of[0]] };
        if (kind === "atLeast") return { gate: kind, k: width, of };
        if (kind === "window") return { gate: kind, k: 1 + (b % width), width, circular, of };
        if (kind === "consecutive" || kind === "strict")
          return { gate: "consecutive", k: width, circular, strict: kind === "strict", of };
        return { gate: kind, of };
      }),
  }));
  return gate.map(staticModel);
}

const COHERENT = ["and", "or", "atLeast", "consecutive", "window"];
const anyTree = trees([...COHERENT, "strict", "not", "xor"]);
const oneGate = fc
  .tuple(fc.integer({ min: 1, max: UNITS }), fc.nat(), fc.boolean())
  .map(([width, k, circular]) => staticModel({ gate: "window", k: 1 + (k % width), width, circular, of: ["u"] }));
const allStates = Array.from({ length: 2 ** UNITS }, (_, bits) =>
  Array.from({ length: UNITS }, (_, i) => (bits >> i) & 1),
);
const flips = fc.array(fc.nat(UNITS - 1), { maxLength: 30 });
const flip = (state, which) => state.setStatus(which, state.status[which] === WORKING ? WAITING : WORKING);
const check = (property) => fc.assert(property, { seed: 1, numRuns: 150 });

describe("the structure function", () => {
  it("is tracked through any sequence of failures and repairs as if evaluated afresh", () => {
    check(
      fc.property(anyTree, flips, (model, sequence) => {
        const state = new State(model);
        for (const which of sequence) {
          flip(state, which);
          expect(state.isDown).toBe(evaluateStructure(model.structure, state.structure.isDown.subarray(0, UNITS)));
        }
      }),
    );
  });

  it("knows which units are critical", () => {
    check(
      fc.property(fc.oneof(anyTree, oneGate), flips, (model, sequence) => {
        const state = new State(model);
        for (const which of sequence) flip(state, which);
        const down = state.structure.isDown.slice(0, UNITS);
        for (const which of [...down.keys()].filter((each) => !down[each])) {
          expect(state.structure.isCritical(which)).toBe(evaluateStructure(model.structure, down.with(which, 1)));
        }
      }),
    );
  });

  it("is as far from failure as enumeration says, repeated units and all", () => {
    check(
      fc.property(fc.oneof(trees(COHERENT), oneGate), flips, (model, sequence) => {
        const failing = allStates.filter((down) => evaluateStructure(model.structure, down));
        const state = new State(model);
        const distance = new Distance(state);
        for (const which of sequence) {
          flip(state, which);
          const stillUp = failing.map(
            (down) => down.filter((isDown, i) => isDown && state.status[i] === WORKING).length,
          );
          expect(distance.now()).toBe(Math.min(...stillUp));
        }
      }),
    );
  });

  it("has the chance, slopes and mixed slopes that enumeration gives", () => {
    const chances = [0.1, 0.25, 0.3, 0.5, 0.65, 0.9];
    check(
      fc.property(anyTree, (model) => {
        const failing = allStates.filter((down) => evaluateStructure(model.structure, down));
        const chanceWith = (fixed) =>
          failing.reduce(
            (sum, down) =>
              sum +
              down.reduce((p, isDown, i) => p * (isDown ? (fixed[i] ?? chances[i]) : 1 - (fixed[i] ?? chances[i])), 1),
            0,
          );
        const slopeWith = (fixed) => chanceWith({ ...fixed, 0: 1 }) - chanceWith({ ...fixed, 0: 0 });
        const top = new TopChance([flatDiagramOf(model.structure)]);
        top.chance.set(chances);
        top.drift[1] = 1;
        expect(top.findChance()).toBeCloseTo(chanceWith({}), 12);
        top.findSlopes();
        expect(top.slope[0]).toBeCloseTo(slopeWith({}), 12);
        expect(top.findDrifts()).toBeCloseTo(top.slope[1], 12);
        expect(top.slopeDrift[0]).toBeCloseTo(slopeWith({ 1: 1 }) - slopeWith({ 1: 0 }), 12);
      }),
    );
  });
});

describe("the priority queue", () => {
  it("always has the least key first, however units are added, moved and dropped", () => {
    const change = fc.tuple(fc.nat(19), fc.oneof(fc.nat(50), fc.constant(Infinity)));
    check(
      fc.property(fc.array(change, { maxLength: 200, size: "max" }), (changes) => {
        const queue = new PriorityQueue(20);
        const keys = new Array(20).fill(Infinity);
        for (const [which, key] of changes) {
          queue.set(which, key);
          keys[which] = key;
          expect(queue.keys[0]).toBe(Math.min(...keys));
        }
        expect(keys.map((_, which) => queue.keyOf(which))).toEqual(keys);
      }),
    );
  });
});

describe("the rate pool", () => {
  const set = (pool, which, rate) => {
    pool.leaves[which] = rate;
    pool.update(which);
  };

  it("keeps a tiny rate whole when a large one comes and goes", () => {
    const pool = new RatePool(3);
    set(pool, 0, 1e-30);
    set(pool, 2, 1e3);
    set(pool, 2, 0);
    expect(pool.total).toBe(1e-30);
  });

  it.each(["as they change", "by fixed odds"])("picks units in proportion to their rates, %s", (way) => {
    const rates = [0, 3, 0, 0.5, 0.5, 4, 2, 0];
    const pool = new RatePool(rates.length);
    for (const [which, rate] of rates.entries()) set(pool, which, rate);
    const picker = way === "by fixed odds" ? new FixedOdds(pool.leaves) : pool;
    const [random, draws, counts] = [new Random(1), 50_000, rates.map(() => 0)];
    for (let i = 0; i < draws; i++) counts[picker.pick(random)]++;
    for (const [which, rate] of rates.entries()) {
      expect(Math.abs(counts[which] - (draws * rate) / 10)).toBeLessThanOrEqual(4 * Math.sqrt((draws * rate) / 10));
    }
  });
});

/** The random models, with lives that age under imperfect repair. */
function ageingEngine(seed) {
  const model = randomMarkovModel(seed, { allRepaired: true });
  for (const component of model.components.filter((_, i) => i % 2 === 0)) {
    Object.assign(component, { life: { family: "weibull", shape: 1.7, scale: 3 }, improvement: 0.6, age: 1 });
  }
  const engine = new Engine(compileModel(model));
  engine.reset();
  engine.hazards.drawAllLives();
  return engine;
}

describe("history", () => {
  const snapshot = ({ state, model }) => ({
    scalars: [
      state.time,
      state.operatingTime,
      state.downCount,
      state.busyCrews,
      state.structure.fingerprintLow,
      state.rates.total,
      state.isDown,
    ],
    groups: state.groups.map(({ spares, failed }) => [spares, failed]),
    units: Array.from({ length: model.unitCount }, (_, i) => [
      ...["status", "isUncovered", "age", "agedAt", "rejuvenation", "load", "workStarted"].map(
        (field) => state[field][i],
      ),
      ...["work", "lives", "queue"].map((queue) => state[queue].keyOf(i)),
    ]),
  });

  it("takes every part of the state back to nested marks", () => {
    for (let seed = 0; seed < 40; seed++) {
      const engine = ageingEngine(seed);
      const marked = [];
      for (let depth = 1; depth <= 3; depth++) {
        engine.runUntil(4 * depth);
        marked.push(snapshot(engine));
        engine.history.mark();
      }
      for (const expected of marked.reverse()) {
        engine.runUntil(30);
        engine.history.release();
        expect(snapshot(engine)).toEqual(expected);
      }
    }
  });
});

describe("the life lottery", () => {
  it("fails each unit as often, and as early, as its residual life says", () => {
    const components = [0.4, 2, 30].map((age, i) => ({
      name: `u${i}`,
      age,
      life: { family: "weibull", shape: 2, scale: 2 },
    }));
    const engine = new Engine(compileModel({ format: 1, components, failsWhen: { gate: "or", of: ["u0"] } }));
    const lottery = new LifeLottery(engine);
    lottery.prepare(1);
    const [draws, by, counts] = [20_000, [1, 0.5, 0.05], [0, 0, 0]];
    for (let i = 0; i < draws; i++) {
      lottery.draw();
      for (const which of counts.keys()) counts[which] += engine.state.lives.keyOf(which) <= by[which];
      engine.history.rewind();
    }
    for (const [which, { age }] of components.entries()) {
      const chance = 1 - Math.exp((age ** 2 - (age + by[which]) ** 2) / 4);
      expect(Math.abs(counts[which] / draws - chance)).toBeLessThan(4 * Math.sqrt((chance * (1 - chance)) / draws));
    }
  });
});
