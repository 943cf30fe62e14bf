export type Undo = () => void;

/** Gives a property another value, even one that has only a getter. */
export function replace<Owner extends object>(owner: Owner, key: keyof Owner, value: unknown): Undo {
  const before = Object.getOwnPropertyDescriptor(owner, key);
  Object.defineProperty(owner, key, { value, writable: true, configurable: true, enumerable: before?.enumerable });
  return () => (before ? Object.defineProperty(owner, key, before) : Reflect.deleteProperty(owner, key));
}
