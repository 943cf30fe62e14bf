/** The top-level variables of all cells so far. Each is a pair of accessors into the cell that last declared it. */
export class Variables {
  private readonly accessors: Record<string, unknown> = Object.create(null);
  /** V8 keeps a prototype's accessors inlinable however often they are redefined, which it does not for own ones. */
  readonly scope: Record<string, unknown> = Object.create(this.accessors);
  private readonly replaced = new Map<string, PropertyDescriptor | undefined>();

  /** Begins a cell, with accessors for each of its variables. */
  share(variables: object): void {
    this.replaced.clear();
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(variables))) {
      this.replaced.set(name, Object.getOwnPropertyDescriptor(this.accessors, name));
      Object.defineProperty(this.accessors, name, descriptor);
    }
  }

  /** Ends a cell. The variables that it stopped short of get their old values back, and their names are returned. */
  settle(): string[] {
    const unreached = [...this.replaced].filter(([name]) => !this.isInitialised(name));
    for (const [name, descriptor] of unreached) {
      if (descriptor) Object.defineProperty(this.accessors, name, descriptor);
      else delete this.accessors[name];
    }
    return unreached.map(([name]) => name);
  }

  lastDeclared(): Map<string, unknown> {
    return new Map([...this.replaced.keys()].map((name) => [name, this.scope[name]]));
  }

  private isInitialised(name: string): boolean {
    try {
      Reflect.get(this.accessors, name);
      return true;
    } catch {
      return false;
    }
  }
}
