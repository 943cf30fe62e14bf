/** States and the rates between them. The transitions out of state `i` are numbered `start[i]` … `start[i + 1] − 1`. */
export interface Network {
  readonly size: number;
  readonly start: Int32Array;
  readonly target: Int32Array;
  readonly rate: Float64Array;
  /** Each state's rate of leaving the network. It is kept apart, so that it is never found by subtraction. */
  readonly leak: Float64Array;
}

/** A network that nothing leaves, with where it starts and where the system is down. */
export interface Chain extends Network {
  readonly initial: Float64Array;
  readonly isDown: Uint8Array;
  /** Whether probability may go round a long ring in a part of it like a clock's hand, so that a measure oscillates. */
  mayOscillate(part: Network): boolean;
}

/** Collects the transitions of one state after another. */
export class NetworkBuilder {
  transitionCount = 0;
  private readonly start = [0];
  private readonly leak: number[] = [];
  private target = new Int32Array(16);
  private rate = new Float64Array(16);

  add(target: number, rate: number): void {
    if (this.transitionCount === this.target.length) {
      const [targets, rates] = [this.target, this.rate];
      this.target = new Int32Array(Math.max(256, 2 * targets.length));
      this.rate = new Float64Array(this.target.length);
      this.target.set(targets);
      this.rate.set(rates);
    }
    this.target[this.transitionCount] = target;
    this.rate[this.transitionCount++] = rate;
  }

  endState(leak = 0): void {
    this.start.push(this.transitionCount);
    this.leak.push(leak);
  }

  build(): Network {
    return {
      size: this.leak.length,
      start: Int32Array.from(this.start),
      target: this.target.subarray(0, this.transitionCount),
      rate: this.rate.subarray(0, this.transitionCount),
      leak: Float64Array.from(this.leak),
    };
  }
}

/** The rows of `states`, in that order. `placeOf` renumbers a target; where it is negative, the transition leaks. */
export function subnetwork(network: Network, states: ArrayLike<number>, placeOf: (state: number) => number): Network {
  const { start, target, rate } = network;
  const size = states.length;
  let edges = 0;
  for (let i = 0; i < size; i++) {
    for (let edge = start[states[i]]; edge < start[states[i] + 1]; edge++) if (placeOf(target[edge]) >= 0) edges++;
  }
  const part = {
    size,
    start: new Int32Array(size + 1),
    target: new Int32Array(edges),
    rate: new Float64Array(edges),
    leak: gather(network.leak, states),
  };
  for (let i = 0, next = 0; i < size; i++) {
    for (let edge = start[states[i]]; edge < start[states[i] + 1]; edge++) {
      const place = placeOf(target[edge]);
      if (place < 0) part.leak[i] += rate[edge];
      else {
        part.target[next] = place;
        part.rate[next++] = rate[edge];
      }
    }
    part.start[i + 1] = next;
  }
  return part;
}

/** The network among `states` alone. */
export function restrictedTo(network: Network, states: ArrayLike<number>): Network {
  const places = placesOf(states, network.size);
  return subnetwork(network, states, (state) => places[state]);
}

/** The same states, with every transition into one of `ends` turned into a leak. */
export function endingAt(network: Network, ends: readonly number[]): Network {
  const places = allStates(network.size);
  for (const end of ends) places[end] = -1;
  return subnetwork(network, allStates(network.size), (state) => places[state]);
}

/** Where each of `size` states stands in a list, or −1. */
export function placesOf(states: ArrayLike<number>, size: number): Int32Array {
  const places = new Int32Array(size).fill(-1);
  for (let i = 0; i < states.length; i++) places[states[i]] = i;
  return places;
}

export function allStates(size: number): Int32Array {
  const states = new Int32Array(size);
  for (let state = 0; state < size; state++) states[state] = state;
  return states;
}

export function gather(values: ArrayLike<number>, states: ArrayLike<number>): Float64Array {
  const gathered = new Float64Array(states.length);
  for (let i = 0; i < states.length; i++) gathered[i] = values[states[i]];
  return gathered;
}

export function dot(left: ArrayLike<number>, right: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
  return sum;
}

/** The sum, over the transitions out of a state, of the rate times the target's value. */
export function flowInto({ start, target, rate }: Network, state: number, values: Float64Array): number {
  const end = start[state + 1];
  let edge = start[state];
  let sum = 0;
  // Two at a time, so that the additions need not all wait for one another.
  for (; edge + 1 < end; edge += 2)
    sum += rate[edge] * values[target[edge]] + rate[edge + 1] * values[target[edge + 1]];
  return edge < end ? sum + rate[edge] * values[target[edge]] : sum;
}

/** Each state's whole rate of leaving, its leak included. */
export function exitRates(network: Network): Float64Array {
  const ones = new Float64Array(network.size).fill(1);
  return network.leak.map((leak, state) => leak + flowInto(network, state, ones));
}

export function largest(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

/** The steps that one pass over a network takes. */
export function passCost({ size, target }: Network): number {
  return 2 * target.length + 10 * size + 100;
}
