import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/core/errors.js";
import { summaryOf } from "../../../src/display/displayable.js";
import { checkedChain, isMarkovChain, markovChain } from "../../../src/exact/markov/written.js";
import { MEASURES } from "../../../src/model/types.js";
import { answer, expectClose, measured, numberedChain } from "./support.js";

const duplicate = {
  states: ["both", "one", "none"],
  down: ["none"],
  transitions: [
    { from: "both", to: "one", rate: 1 },
    { from: "one", to: "both", rate: 5 },
    { from: "one", to: "none", rate: 1 },
    { from: "none", to: "one", rate: 5 },
  ],
};

describe("a written chain", () => {
  it("is plain data with a format, which survives JSON and displays", () => {
    const chain = markovChain({ name: "Duplicate", ...duplicate });
    expect(checkedChain(JSON.parse(JSON.stringify(chain)))).toEqual({ format: 1, name: "Duplicate", ...duplicate });
    expect(summaryOf(chain)).toMatch(/Duplicate.*starts in\s+both.*down in\s+none/s);
    expect([chain, { components: [] }, null].map(isMarkovChain)).toEqual([true, false, false]);
  });

  it("has all four measures", async () => {
    const chain = markovChain(duplicate);
    expectClose((await answer(chain, "unreliability", [0, 5])).values, [0, 0.507358777558]);
    expectClose(await measured(chain, "unavailability"), 1 / 31);
    expectClose(await measured(chain, "mttf"), 7);
    expectClose(await measured(chain, "mtbf"), 6.2);
  });

  it("starts where it is told to", async () => {
    expectClose(await measured(markovChain({ ...duplicate, initial: "one" }), "mttf"), 6);
    expectClose(await measured(markovChain({ ...duplicate, initial: { both: 0.5, none: 0.5 } }), "mttf"), 3.5);
  });

  it("adds parallel rates, and ignores zero rates and what cannot be reached before a failure", async () => {
    const chain = numberedChain(
      4,
      [1],
      [
        [0, 1, 1],
        [0, 1, 3],
        [0, 2, 0],
        [1, 3, 1],
      ],
    );
    expect(await measured(chain, "mttf")).toBe(0.25);
    expect(await measured(chain, "unavailability")).toBe(0);
    expect(await measured(chain, "mtbf")).toBe(Infinity);
  });

  it("may have no transitions", async () => {
    const chain = numberedChain(2, [1], []);
    expect((await answer(chain, "unavailability", [0, 1])).values).toEqual([0, 0]);
    expect(await measured(chain, "mttf")).toBe(Infinity);
  });

  it.each([
    [{ format: 2 }, "format must be 1"],
    [{ rates: [] }, 'the chain has an unknown key "rates"'],
    [{ states: ["both", "both"] }, 'states[1] repeats the name "both"'],
    [{ down: undefined }, "down is missing"],
    [{ down: ["gone"] }, 'down[0] must be one of the states, got "gone"'],
    [{ initial: { both: 0.5 } }, "the chances in initial must add up to 1, got 0.5"],
    [{ transitions: [{ from: "one", to: "one", rate: 1 }] }, 'transitions[0] leads from "one" to itself'],
    [{ transitions: [{ from: "one", to: "two", rate: 1 }] }, 'transitions[0].to must be one of the states, got "two"'],
    [{ transitions: [{ from: "one", to: "both", rate: -1 }] }, "transitions[0].rate must be zero or more, got -1"],
  ])("is refused, by its path, with %j", (change, message) => {
    expect(() => checkedChain({ format: 1, ...duplicate, ...change })).toThrow(message);
  });

  it("gives a number or a clear error, whatever it holds", async () => {
    const name = fc.constantFrom(...duplicate.states);
    const transitions = fc.array(fc.record({ from: name, to: name, rate: fc.double({ min: 0, noNaN: true }) }), {
      maxLength: 4,
    });
    const change = fc.oneof(
      fc.dictionary(fc.constantFrom("states", "down", "initial", "transitions", "name"), fc.anything(), { maxKeys: 1 }),
      fc.record({ transitions, initial: name }),
    );
    const property = fc.asyncProperty(change, fc.constantFrom(...MEASURES), async (fields, measure) => {
      const attempt = async () =>
        measured(
          checkedChain({ format: 1, ...duplicate, ...fields }),
          measure,
          measure.startsWith("un") ? 1 : undefined,
        );
      await attempt().then(
        (value) => expect(value).toBeGreaterThanOrEqual(0),
        (error) => expect(error).toBeInstanceOf(InputError),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
