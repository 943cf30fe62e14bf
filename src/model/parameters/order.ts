/** All that the roots need, each after its own needs. It keeps its own stack, because chains may be very long. */
export function inOrderOfNeed<Item>(
  roots: Iterable<Item>,
  needsOf: (item: Item) => readonly Item[],
  onCycle: (item: Item) => never,
): Set<Item> {
  const entered = new Set<Item>();
  const finished = new Set<Item>();
  const stack = [...roots].reverse();
  while (stack.length > 0) {
    const item = stack[stack.length - 1];
    if (entered.has(item)) {
      finished.add(item);
      stack.pop();
      continue;
    }
    entered.add(item);
    const needs = needsOf(item);
    for (let i = needs.length - 1; i >= 0; i--) {
      if (!entered.has(needs[i])) stack.push(needs[i]);
      else if (!finished.has(needs[i])) onCycle(needs[i]);
    }
  }
  return finished;
}
