import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileModel, unitName } from "../../src/model/compile.js";
import { and, or, priorityAnd, priorityOr, spare } from "../../src/model/gates.js";
import { Engine } from "../../src/simulation/engine/engine.js";
import { IN_REPAIR, WAITING } from "../../src/simulation/engine/state.js";
import { expectWithinError, seeds, simulatedUnavailability } from "./chains.js";
import { randomDynamicModel, rate } from "./random-models.js";

const fixed = (value) => ({ family: "fixed", value });

function engineOf(description) {
  const engine = new Engine(compileModel({ format: 1, ...description }));
  engine.reset();
  engine.hazards.drawAllLives();
  return engine;
}

/** Units a, b, c … that fail and are repaired when they are told to: `play("a", "b", "a")` leaves only b failed. */
function scripted(count, description) {
  const components = [..."abcde".slice(0, count)].map((name) => ({ name, life: rate(1), repair: rate(1) }));
  const engine = engineOf({ components, ...description });
  const { state, model } = engine;
  const namesWhere = (test) =>
    seeds(0, count)
      .filter(test)
      .map((unit) => unitName(model, unit))
      .join("");
  const play = (...names) => {
    for (const unit of names.map((name) => "abcde".indexOf(name))) {
      if (state.status[unit] >= WAITING) engine.finishWork(unit);
      else engine.fail(unit, true);
    }
    return {
      isDown: state.isDown,
      live: namesWhere((unit) => state.hazardOf(unit) > 0),
      down: namesWhere((unit) => state.structure.isDown[unit]),
    };
  };
  return play;
}

/** The times at which a system with no randomness goes down and comes up. */
function changesOf(description, horizon) {
  const engine = engineOf(description);
  const times = [];
  for (engine.lookAhead(); engine.nextTime <= horizon; engine.lookAhead()) {
    const wasDown = engine.state.isDown;
    engine.takeNextEvent();
    if (engine.state.isDown !== wasDown) times.push(engine.state.time);
  }
  return times;
}

describe("priority gates", () => {
  test("agree with the times of the latest failures, through any failures and repairs", () => {
    const property = fc.property(fc.array(fc.nat(2), { maxLength: 20, size: "max" }), (sequence) => {
      const [playAnd, playOr] = [priorityAnd, priorityOr].map((gate) =>
        scripted(3, { failsWhen: gate(["a", "b", "c"]) }),
      );
      const failedAt = [0, 0, 0];
      let wasFirst = false;
      sequence.forEach((unit, step) => {
        if (unit === 0) wasFirst = failedAt.every((time) => time === 0);
        failedAt[unit] = failedAt[unit] ? 0 : step + 1;
        const [a, b, c] = failedAt;
        expect(playAnd("abc"[unit]).isDown).toBe(a > 0 && a < b && b < c);
        expect(playOr("abc"[unit]).isDown).toBe(a > 0 && wasFirst);
      });
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test.each([priorityAnd, priorityOr])("take a tie as in order, however it comes about", (gate) => {
    const failsWhen = gate(["u[2]", "u[1]"]);
    expect(changesOf({ components: [{ name: "u", count: 2, life: fixed(3) }], failsWhen }, 9)).toEqual([3]);
    expect(
      simulatedUnavailability({ format: 1, components: [{ name: "u", count: 2, probability: 1 }], failsWhen }, 1, 1),
    ).toBe(1);
    expect(
      scripted(2, { failsWhen: gate(["a", "b"]), dependencies: [{ trigger: "b", disables: ["a"] }] })("b").isDown,
    ).toBe(true);
  });
});

describe("a spare gate", () => {
  test("keeps its input after a repair, unless it switches back", () => {
    expect(scripted(3, { failsWhen: spare(["a", "b", "c"]) })("a", "a").live).toBe("b");
    expect(scripted(3, { failsWhen: spare(["a", "b", "c"], { switchesBack: true }) })("a", "a").live).toBe("a");
  });

  test("cannot claim what another is using, and gets it once that lets go", () => {
    const play = scripted(3, { failsWhen: or([spare(["a", "c"]), spare(["b", "c"], { switchesBack: true })]) });
    expect(play("b", "a")).toMatchObject({ isDown: true, live: "c" });
    expect(play("b")).toMatchObject({ isDown: false, live: "bc" });
  });

  test("leaves a whole subtree dormant, but for a unit that the top reaches otherwise", () => {
    const play = scripted(5, { failsWhen: and([spare(["a", or([spare(["b", "c"]), "d"])]), "d", "e"]) });
    expect(play().live).toBe("ade");
    expect(play("a").live).toBe("bde");
  });
});

test("a circle of dependencies lets go when its last failed unit is repaired", () => {
  const dependencies = [
    { trigger: "a", disables: ["b"] },
    { trigger: "b", disables: ["a", "c"] },
  ];
  const play = scripted(3, { failsWhen: and(["c"]), dependencies });
  expect(play("a")).toEqual({ isDown: true, down: "abc", live: "bc" });
  expect(play("b", "a").down).toBe("abc");
  expect(play("b").down).toBe("");
});

describe("a restriction", () => {
  test("starts a life when the input before it fails", () => {
    const components = [{ name: "u", count: 3, life: fixed(2) }];
    expect(
      changesOf({ components, failsWhen: and(["u"]), restrictions: [{ rule: "sequence", of: ["u"] }] }, 9),
    ).toEqual([6]);
  });

  test("holds back only the failure that would break it", () => {
    const play = scripted(3, { failsWhen: or(["a"]), restrictions: [{ rule: "mutex", of: ["a", and(["b", "c"])] }] });
    expect(play("a").live).toBe("bc");
    expect(play("b").live).toBe("");
    expect(play("a").live).toBe("ac");
  });
});

describe("upkeep", () => {
  const valve = { name: "u", life: fixed(7), repair: fixed(1) };
  const failsWhen = or(["u"]);

  test("repairs a hidden failure only after the next inspection", () => {
    expect(changesOf({ components: [valve], failsWhen, inspections: [{ of: ["u"], every: 5, first: 1 }] }, 22)).toEqual(
      [7, 12, 19, 22],
    );
  });

  test("staggers inspections over the interval", () => {
    const inspections = [{ of: ["u"], every: 10, stagger: true }];
    expect(changesOf({ components: [{ ...valve, count: 2 }], failsWhen, inspections }, 16)).toEqual([7, 16]);
  });

  test("costs no events while there is nothing to find", () => {
    const engine = engineOf({
      components: [{ ...valve, life: fixed(1e9) }],
      failsWhen,
      inspections: [{ of: ["u"], every: 1 }],
    });
    engine.runUntil(1e9 + 0.5);
    expect([engine.events, engine.state.status[0]]).toEqual([2, IN_REPAIR]);
  });

  test("replaces by age with no crew, and in blocks only a unit that is up", () => {
    expect(
      changesOf({ components: [{ ...valve, age: 1, replacement: { age: 4, takes: fixed(2) } }], failsWhen }, 11),
    ).toEqual([3, 5, 9, 11]);
    const inBlocks = { ...valve, repair: fixed(4), replacement: { every: 10, takes: fixed(0.5) } };
    expect(changesOf({ components: [inBlocks], failsWhen }, 22)).toEqual([7, 11, 18, 22]);
    expect(changesOf({ components: [{ ...inBlocks, repair: fixed(1) }], failsWhen }, 18)).toEqual([
      7, 8, 10, 10.5, 17.5,
    ]);
  });

  test("gives a Weibull life replaced by age the survival of its whole spans", () => {
    const components = [{ name: "u", life: { family: "weibull", shape: 2, scale: 2 }, replacement: { age: 1 } }];
    const truth = 1 - Math.exp(-2 * 0.5 ** 2 - 0.25 ** 2);
    expectWithinError(simulatedUnavailability({ format: 1, components, failsWhen }, 2.5, 10_000), truth, 10_000);
  });
});

test("the history takes all of a dynamic state back to a mark", () => {
  const keysOf = (queue, count) => seeds(0, count).map((index) => queue.keyOf(index));
  const snapshot = ({ state, model }) =>
    JSON.stringify([
      [
        state.status,
        state.phase,
        state.isDisabled,
        state.restraint,
        state.memory,
        state.age,
        state.rates.leaves,
        state.structure.isDown.slice(0, model.unitCount),
      ],
      [state.isDown, keysOf(state.visits, state.schedules.length), keysOf(state.retirements, model.unitCount)],
    ]);
  for (const seed of seeds(1, 40)) {
    const model = randomDynamicModel(seed, { timed: seed % 2 === 0 });
    const [first] = model.components;
    if (seed % 3 === 0 && !first.wearShowsAfter) first.replacement = { age: 0.8 };
    const engine = engineOf(model);
    const saved = [1, 2, 3].map((time) => {
      engine.runUntil(time);
      engine.history.mark();
      return snapshot(engine);
    });
    engine.runUntil(6);
    for (const expected of saved.reverse()) {
      engine.history.release();
      expect(snapshot(engine), `seed ${seed}`).toBe(expected);
    }
  }
});
