import {
  type Circuit,
  CircuitBuilder,
  dualOf,
  isJunction,
  keepingVariables,
  type Literal,
  translate,
  translateGate,
} from "./circuit.js";

/**
 * A part of a tree that shares nothing with the rest, so that it can be solved alone and then stand as one variable.
 * Parts are numbered as one series: first the units, then the modules.
 */
export interface Module extends Circuit {
  /** The part that each variable stands for. */
  readonly parts: Int32Array;
}

/** The modules of a circuit, each after those inside it. The last is the top. */
export function splitIntoModules(whole: Circuit): Module[] {
  const circuit = whole.gates.length === 1 ? whole : bundleCompanions(whole);
  const { variableCount, gates } = circuit;
  const isModule = findModules(circuit);
  const partOf = new Int32Array(isModule.length);
  for (let unit = 0; unit < variableCount; unit++) partOf[unit] = unit;
  const table = new Int32Array(isModule.length);
  const isTaken = new Uint8Array(isModule.length);

  const extract = (root: number): Module => {
    const parts: number[] = [];
    const members = [root];
    for (const member of members) {
      for (const input of gates[member - variableCount].inputs) {
        const node = input >> 1;
        if (isTaken[node]) continue;
        isTaken[node] = 1;
        if (isModule[node]) table[node] = 2 * (parts.push(partOf[node]) - 1);
        else members.push(node);
      }
    }
    const ownGates = members
      .sort((a, b) => a - b)
      .map((member, index) => {
        table[member] = 2 * (parts.length + index);
        return translateGate(table, gates[member - variableCount]);
      });
    return { variableCount: parts.length, gates: ownGates, parts: new Int32Array(parts) };
  };

  const modules: Module[] = [];
  for (let node = variableCount; node < isModule.length; node++) {
    if (isModule[node]) partOf[node] = variableCount + modules.push(extract(node)) - 1;
  }
  return modules;
}

/**
 * Marks the variables, and the gates whose descendants are met only between entering and leaving them in one
 * depth-first walk: the linear-time test of Dutuit and Rauzy.
 */
function findModules({ variableCount, gates }: Circuit): Uint8Array {
  const size = variableCount + gates.length;
  const [firstMet, lastMet, left] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
  const nextInput = new Int32Array(gates.length);
  const path = [size - 1];
  for (let clock = 1; path.length > 0; clock++) {
    const gate = path[path.length - 1] - variableCount;
    if (nextInput[gate] === gates[gate].inputs.length) {
      left[variableCount + gate] = clock;
      path.pop();
      continue;
    }
    const node = gates[gate].inputs[nextInput[gate]++] >> 1;
    lastMet[node] = clock;
    if (firstMet[node] > 0) continue;
    firstMet[node] = clock;
    if (node >= variableCount) path.push(node);
  }

  const isModule = new Uint8Array(size).fill(1, 0, variableCount);
  gates.forEach(({ inputs }, index) => {
    const node = variableCount + index;
    let [earliest, latest] = [Infinity, 0];
    for (const input of inputs) {
      earliest = Math.min(earliest, firstMet[input >> 1]);
      latest = Math.max(latest, lastMet[input >> 1]);
    }
    isModule[node] = Number(earliest > firstMet[node] && latest < left[node]);
    // From here on a gate's dates cover its descendants too.
    firstMet[node] = Math.min(firstMet[node], earliest);
    lastMet[node] = Math.max(lastMet[node], latest);
  });
  return isModule;
}

/** Gives a gate of their own, which is a new module, to modules that always feed the same junctions together. */
function bundleCompanions(circuit: Circuit): Circuit {
  const { variableCount, gates } = circuit;
  const companyOf = findCompanies(circuit);
  const builder = new CircuitBuilder(variableCount);
  const table = keepingVariables(circuit);
  gates.forEach((gate, index) => {
    const { kind } = gate;
    if (!isJunction(kind)) {
      table[variableCount + index] = builder.add(translateGate(table, gate));
      return;
    }
    const bundles = new Map<number, Literal[]>();
    for (const input of gate.inputs) {
      const company = companyOf[input >> 1] || -1 - input;
      if (!bundles.get(company)?.push(translate(table, input))) bundles.set(company, [translate(table, input)]);
    }
    // A bundle is made of plain literals, so that `a + b` and `¬a ¬b` come to share one gate.
    const inputs = [...bundles.values()].map((bundle) => {
      if (bundle[0] % 2 === 0) return builder.join(kind, bundle);
      const plain = bundle.map((input) => input ^ 1);
      return builder.join(dualOf(kind), plain) ^ 1;
    });
    table[variableCount + index] = builder.join(kind, inputs);
  });
  return builder.finish(table[table.length - 1]);
}

/** A number for each node, shared by modules that are used in just the same way, and 0 for those that stay alone. */
function findCompanies(circuit: Circuit): Int32Array {
  const isModule = findModules(circuit);
  const companyOf = Int32Array.from(isModule);
  // Whether a node's first use was in an `or`, or negated in an `and`: 1 for yes and 2 for no.
  const senseOf = new Uint8Array(isModule.length);
  let companies = 1;
  for (const { kind, inputs } of circuit.gates) {
    const splits = new Map<number, number>();
    for (const input of inputs) {
      const node = input >> 1;
      const sense = (kind === "or") === (input % 2 === 0) ? 1 : 2;
      senseOf[node] ||= sense;
      if (!isJunction(kind) || senseOf[node] !== sense) companyOf[node] = 0;
      if (companyOf[node] === 0) continue;
      const key = 2 * companyOf[node] + (input % 2);
      if (!splits.has(key)) splits.set(key, ++companies);
      companyOf[node] = splits.get(key) as number;
    }
  }
  return companyOf;
}
