/** A loader that runs once. Each `import()` costs about as much as solving a small model, even of a module that is loaded. */
export function lazily<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let loading: Promise<Module> | undefined;
  return () => {
    loading ??= load();
    return loading;
  };
}
