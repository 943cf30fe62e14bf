import {
  type Circuit,
  CircuitBuilder,
  countUses,
  dualOf,
  isJunction,
  type Junction,
  keepingVariables,
  type Literal,
  translate,
  translateGate,
} from "./circuit.js";

const MOST_ROUNDS = 4;

/** An equivalent circuit with fewer repeated inputs, which shows more modules and has cheaper diagrams. */
export function simplify(circuit: Circuit): Circuit {
  if (circuit.gates.length === 1) return circuit;
  let best = flatten(circuit);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const factored = factor(best);
    if (!factored) break;
    best = flatten(factored);
  }
  return best;
}

/** The inputs of a literal that is a junction of this kind, by De Morgan's laws if it is negated. */
function inputsAs(kind: Junction, literal: Literal, { variableCount, gates }: Circuit): readonly Literal[] | undefined {
  if (literal >> 1 < variableCount) return undefined;
  const gate = gates[(literal >> 1) - variableCount];
  if (literal % 2 === 0) return gate.kind === kind ? gate.inputs : undefined;
  return gate.kind === dualOf(kind) ? gate.inputs.map((input) => input ^ 1) : undefined;
}

/** a + (b + c) = a + b + c, where nothing else uses the inner gate. */
function flatten(circuit: Circuit): Circuit {
  const { variableCount, gates } = circuit;
  const uses = countUses(circuit);
  const isAbsorbed = new Uint8Array(uses.length);
  const flatInputs = new Array<Literal[]>(gates.length);
  for (let index = gates.length - 1; index >= 0; index--) {
    const { kind, inputs } = gates[index];
    if (isAbsorbed[variableCount + index] || !isJunction(kind)) continue;
    flatInputs[index] = [];
    const pending = inputs.toReversed();
    for (let input = pending.pop(); input !== undefined; input = pending.pop()) {
      const inner = uses[input >> 1] === 1 ? inputsAs(kind, input, circuit) : undefined;
      if (!inner) flatInputs[index].push(input);
      else {
        isAbsorbed[input >> 1] = 1;
        for (let i = inner.length - 1; i >= 0; i--) pending.push(inner[i]);
      }
    }
  }

  const builder = new CircuitBuilder(variableCount);
  const table = keepingVariables(circuit);
  gates.forEach((gate, index) => {
    if (isAbsorbed[variableCount + index]) return;
    const inputs = flatInputs[index] ?? gate.inputs;
    table[variableCount + index] = builder.add(translateGate(table, { ...gate, inputs }));
  });
  return builder.finish(table[table.length - 1]);
}

/** ab + ac = a(b + c) and a + ab = a, with their duals. Undefined if there is nothing to take out. */
function factor(circuit: Circuit): Circuit | undefined {
  const { variableCount, gates } = circuit;
  const uses = countUses(circuit);
  const builder = new CircuitBuilder(variableCount);
  const table = keepingVariables(circuit);
  let hasChanged = false;
  gates.forEach((gate, index) => {
    const { kind } = gate;
    if (!isJunction(kind)) {
      table[variableCount + index] = builder.add(translateGate(table, gate));
      return;
    }
    const terms = gate.inputs.map((input) => {
      const factors = uses[input >> 1] === 1 ? inputsAs(dualOf(kind), input, circuit) : undefined;
      return (factors ?? [input]).map((literal) => translate(table, literal));
    });
    const groups = groupByCommonFactor(terms);
    hasChanged ||= groups.length < terms.length;
    const inputs = groups.map((group) =>
      group.length === 1
        ? translate(table, gate.inputs[group[0]])
        : takeOutCommonFactors(
            builder,
            kind,
            group.map((term) => terms[term]),
          ),
    );
    table[variableCount + index] = builder.join(kind, inputs);
  });
  return hasChanged ? builder.finish(table[table.length - 1]) : undefined;
}

/** Splits the terms' indices into groups that share a factor, trying the commonest factors first. */
function groupByCommonFactor(terms: readonly Literal[][]): number[][] {
  const termsWith = new Map<Literal, number[]>();
  terms.forEach((factors, term) => {
    for (const literal of factors) {
      const holders = termsWith.get(literal);
      if (!holders) termsWith.set(literal, [term]);
      else if (holders[holders.length - 1] !== term) holders.push(term);
    }
  });
  const groupOf = new Array<number[] | undefined>(terms.length);
  const shared = [...termsWith.values()].filter((holders) => holders.length > 1);
  for (const holders of shared.sort((a, b) => b.length - a.length)) {
    const free = holders.filter((term) => !groupOf[term]);
    if (free.length > 1) for (const term of free) groupOf[term] = free;
  }
  return terms.map((_, term) => groupOf[term] ?? [term]).filter((group, term) => group[0] === term);
}

function takeOutCommonFactors(builder: CircuitBuilder, kind: Junction, terms: readonly Literal[][]): Literal {
  const common = terms.reduce((soFar, factors) => {
    const present = new Set(factors);
    return soFar.filter((literal) => present.has(literal));
  });
  const isCommon = new Set(common);
  const rests = terms.map((factors) => factors.filter((literal) => !isCommon.has(literal)));
  if (rests.some((rest) => rest.length === 0)) return builder.join(dualOf(kind), common);
  const alternatives = rests.map((rest) => builder.join(dualOf(kind), rest));
  return builder.join(dualOf(kind), [...common, builder.join(kind, alternatives)]);
}
