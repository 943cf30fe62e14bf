/** A binary heap that gives out its cheapest item first. */
export class Heap<Item> {
  private readonly items: Item[] = [];

  constructor(private readonly costOf: (item: Item) => number) {}

  get size(): number {
    return this.items.length;
  }

  push(item: Item): void {
    const { items, costOf } = this;
    let place = items.length;
    for (let parent = (place - 1) >> 1; place > 0 && costOf(items[parent]) > costOf(item); parent = (place - 1) >> 1) {
      items[place] = items[parent];
      place = parent;
    }
    items[place] = item;
  }

  pop(): Item | undefined {
    const { items, costOf } = this;
    const [cheapest] = items;
    const last = items.pop();
    if (!last || items.length === 0) return last;
    let place = 0;
    for (let child = 1; child < items.length; child = 2 * place + 1) {
      if (child + 1 < items.length && costOf(items[child + 1]) < costOf(items[child])) child++;
      if (costOf(items[child]) >= costOf(last)) break;
      items[place] = items[child];
      place = child;
    }
    items[place] = last;
    return cheapest;
  }
}
