import fc from "fast-check";
import { expect, test } from "vitest";
import { compileModel } from "../../src/model/compile.js";
import { evaluateStructure } from "../../src/model/evaluate.js";
import { and, atLeast, consecutive, not, or, withinWindow, xor } from "../../src/model/gates.js";
import type { Gate, GateInput } from "../../src/model/types.js";

const structureOf = (failsWhen: Gate, count: number) =>
  compileModel({ format: 1, components: [{ name: "u", count, probability: 0.5 }], failsWhen }).structure;

const statesOf = (count: number) =>
  Array.from({ length: 2 ** count }, (_, bits) => Array.from({ length: count }, (_, unit) => (bits >> unit) & 1));

/** The gates as the manual words them, on a string of 1s and 0s. */
function byDefinition(input: GateInput, state: number[]): string {
  if (typeof input === "string") return input === "u" ? state.join("") : String(state[Number(input[2]) - 1]);
  const bits = input.of.map((each) => byDefinition(each, state)).join("");
  return isTrue(input, bits) ? "1" : "0";
}

function isTrue(gate: Gate, bits: string): boolean {
  const ones = (text: string) => text.replaceAll("0", "").length;
  const turns = [...bits].map((_, i) => bits.slice(i) + bits.slice(0, i));
  switch (gate.gate) {
    case "and":
      return !bits.includes("0");
    case "or":
      return bits.includes("1");
    case "not":
      return bits === "0";
    case "xor":
      return ones(bits) % 2 === 1;
    case "atLeast":
      return ones(bits) >= gate.k;
    case "window":
      return turns.some(
        (turn, i) => (gate.circular || i + gate.width <= bits.length) && ones(turn.slice(0, gate.width)) >= gate.k,
      );
    case "consecutive": {
      const line = gate.circular ? (turns.find((turn) => turn[0] === "0") ?? bits) : bits;
      const areLong = (line.match(/1+/g) ?? []).map((run) => run.length >= gate.k);
      return areLong.includes(true) && !(gate.strict && areLong.includes(false));
    }
  }
}

function expectAgreement(gate: Gate, count: number): void {
  const structure = structureOf(gate, count);
  const wrong = statesOf(count).filter(
    (state) => evaluateStructure(structure, state) !== (byDefinition(gate, state) === "1"),
  );
  expect(wrong, JSON.stringify(gate)).toEqual([]);
}

test("every ordered gate on up to seven units agrees with its definition in every state", () => {
  for (let count = 1; count <= 7; count++) {
    for (let k = 1; k <= count; k++) {
      for (const circular of [false, true]) {
        for (const strict of [false, true]) expectAgreement(consecutive(k, ["u"], { circular, strict }), count);
        for (let width = k; width <= count; width++)
          expectAgreement(withinWindow(k, ["u"], { width, circular }), count);
      }
    }
  }
});

test("random trees with repeated units agree with the definitions in every state", () => {
  const unit = fc.constantFrom("u", "u[1]", "u[2]", "u[3]", "u[4]", "u[5]");
  const gateOf = (input: fc.Arbitrary<GateInput>) =>
    fc
      .tuple(
        fc.array(input, { minLength: 1, maxLength: 4 }),
        fc.nat(6),
        fc.nat(3),
        fc.nat(3),
        fc.boolean(),
        fc.boolean(),
      )
      .map(([of, kind, first, second, circular, strict]) => {
        const width = 1 + (first % of.length);
        const k = 1 + (second % width);
        const ordered = [consecutive(k, of, { circular, strict }), withinWindow(k, of, { width, circular })];
        return [and(of), or(of), xor(of), not(or(of)), atLeast(k, of), ...ordered][kind];
      });
  const deeper = (input: fc.Arbitrary<GateInput>) => fc.oneof(unit, gateOf(input));
  fc.assert(
    fc.property(gateOf(deeper(deeper(unit))), (gate) => expectAgreement(gate, 5)),
    { seed: 1, numRuns: 300 },
  );
});
