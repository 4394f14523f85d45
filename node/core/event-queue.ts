/** A binary heap of items by time. Items due at the same time leave in the order in which they came. */
export class EventQueue<Item> {
  private times: Float64Array = new Float64Array(64);
  private ranks: Float64Array = new Float64Array(64);
  private readonly items: Item[] = [];
  private pushed = 0;

  get size(): number {
    return this.items.length;
  }

  /** When the first item is due; Infinity if there is none. */
  get nextMs(): number {
    return this.items.length > 0 ? (this.times[0] as number) : Number.POSITIVE_INFINITY;
  }

  push(atMs: number, item: Item): void {
    if (this.items.length === this.times.length) this.grow();
    const { times, items } = this;
    let hole = items.length;
    items.push(item);
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      if ((times[parent] as number) <= atMs) break;
      this.move(parent, hole);
      hole = parent;
    }
    times[hole] = atMs;
    this.ranks[hole] = this.pushed++;
    items[hole] = item;
  }

  pop(): Item | undefined {
    const { items } = this;
    if (items.length <= 1) return items.pop();
    const first = items[0];
    const last = items.length - 1;
    let hole = 0;
    for (let child = 1; child < last; child = 2 * hole + 1) {
      if (child + 1 < last && this.precedes(child + 1, child)) child++;
      if (this.precedes(last, child)) break;
      this.move(child, hole);
      hole = child;
    }
    this.move(last, hole);
    items.pop();
    return first;
  }

  private precedes(a: number, b: number): boolean {
    const timeA = this.times[a] as number;
    const timeB = this.times[b] as number;
    return timeA < timeB || (timeA === timeB && (this.ranks[a] as number) < (this.ranks[b] as number));
  }

  private move(from: number, to: number): void {
    this.times[to] = this.times[from] as number;
    this.ranks[to] = this.ranks[from] as number;
    this.items[to] = this.items[from] as Item;
  }

  private grow(): void {
    this.times = doubled(this.times);
    this.ranks = doubled(this.ranks);
  }
}

function doubled(values: Float64Array): Float64Array {
  const larger = new Float64Array(2 * values.length);
  larger.set(values);
  return larger;
}
