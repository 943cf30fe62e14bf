// The cells' TypeScript is older than these methods. Each is declared if the Node that runs the cells has it.

const TYPED_ARRAYS = ["Int8", "Uint8", "Uint8Clamped", "Int16", "Uint16", "Int32", "Uint32", "Float32", "Float64"];

const copyingMethods = (item: string, copy: string) => `
  toSorted(compare?: (a: ${item}, b: ${item}) => number): ${copy};
  toReversed(): ${copy};
  with(index: number, value: ${item}): ${copy};`;

const COPYING = [
  ...["Array", "ReadonlyArray"].map(
    (name) => `interface ${name}<T> { ${copyingMethods("T", "T[]")}
  toSpliced(start: number, count?: number, ...items: T[]): T[]; }`,
  ),
  ...TYPED_ARRAYS.map((name) => `interface ${name}Array { ${copyingMethods("number", `${name}Array`)} }`),
  ...["BigInt64Array", "BigUint64Array"].map((name) => `interface ${name} { ${copyingMethods("bigint", name)} }`),
].join("\n");

const WELL_FORMED = "interface String { isWellFormed(): boolean; toWellFormed(): string }";

const RESIZING = `interface ArrayBufferConstructor { new (length: number, options: { maxByteLength?: number }): ArrayBuffer }
interface ArrayBuffer { readonly maxByteLength: number; readonly resizable: boolean; resize(length: number): void }`;

const GROUPING = `interface ObjectConstructor {
  groupBy<K extends PropertyKey, T>(items: Iterable<T>, keyOf: (item: T, index: number) => K): Partial<Record<K, T[]>>;
}
interface MapConstructor { groupBy<K, T>(items: Iterable<T>, keyOf: (item: T, index: number) => K): Map<K, T[]> }`;

const FROM_ASYNC = `interface ArrayConstructor {
  fromAsync<T, U = T>(items: AsyncIterable<T> | Iterable<T> | ArrayLike<T>, map?: (item: Awaited<T>, index: number) => U): Promise<Awaited<U>[]>;
}`;

const RESOLVERS = `interface PromiseConstructor {
  withResolvers<T>(): { promise: Promise<T>; resolve(value: T | PromiseLike<T>): void; reject(reason?: unknown): void };
}`;

const SET_ALGEBRA = ["Set", "ReadonlySet"]
  .map(
    (name) => `interface ${name}<T> {
  union<U>(other: ReadonlySet<U>): Set<T | U>;
  symmetricDifference<U>(other: ReadonlySet<U>): Set<T | U>;
  intersection(other: ReadonlySet<unknown>): Set<T>;
  difference(other: ReadonlySet<unknown>): Set<T>;
  isSubsetOf(other: ReadonlySet<unknown>): boolean;
  isSupersetOf(other: ReadonlySet<unknown>): boolean;
  isDisjointFrom(other: ReadonlySet<unknown>): boolean;
}`,
  )
  .join("\n");

const ITERATOR_HELPERS = ["IterableIterator<T>", "Generator<T, TReturn, TNext>"]
  .map(
    (name) => `interface ${name} {
  map<U>(change: (item: T, index: number) => U): IterableIterator<U>;
  flatMap<U>(change: (item: T, index: number) => Iterable<U>): IterableIterator<U>;
  filter(test: (item: T, index: number) => unknown): IterableIterator<T>;
  take(count: number): IterableIterator<T>;
  drop(count: number): IterableIterator<T>;
  find(test: (item: T, index: number) => unknown): T | undefined;
  some(test: (item: T, index: number) => unknown): boolean;
  every(test: (item: T, index: number) => unknown): boolean;
  reduce<U = T>(add: (total: U, item: T, index: number) => U, start?: U): U;
  forEach(visit: (item: T, index: number) => void): void;
  toArray(): T[];
}`,
  )
  .join("\n");

const DECLARATIONS: [owner: object, method: string, declaration: string][] = [
  [Array.prototype, "toSorted", COPYING],
  [String.prototype, "isWellFormed", WELL_FORMED],
  [ArrayBuffer.prototype, "resize", RESIZING],
  [Object, "groupBy", GROUPING],
  [Array, "fromAsync", FROM_ASYNC],
  [Promise, "withResolvers", RESOLVERS],
  [Set.prototype, "union", SET_ALGEBRA],
  [[].values(), "toArray", ITERATOR_HELPERS],
  [Promise, "try", "interface PromiseConstructor { try<T>(run: () => T): Promise<Awaited<T>> }"],
  [RegExp, "escape", "interface RegExpConstructor { escape(text: string): string }"],
];

export const NEWER_BUILTINS: string = DECLARATIONS.flatMap(([owner, method, declaration]) =>
  method in owner ? declaration : [],
).join("\n");

/** As much of Node's own types as most cells need. Whatever else a cell uses is an error, which brings in the rest. */
export const NODE_STAND_INS = `declare var console: Record<"log" | "warn" | "error", (...values: any[]) => void>;
interface AbortSignal { readonly aborted: boolean }`;
