const LEAST_BITS = 5;

/**
 * A map by id, for entries that come and go all the time. Under such churn V8's `Map` keeps replacing its table, and
 * each dead table keeps its young values alive, which tripled the cost of collecting garbage. This one probes
 * linearly in a single table.
 */
export class IdMap<Value extends object> {
  private bits = LEAST_BITS;
  private ids: Float64Array = new Float64Array(2 ** LEAST_BITS);
  /** When each entry came, so that no result depends on the hash. */
  private serials: Float64Array = new Float64Array(2 ** LEAST_BITS);
  private slots: (Value | undefined)[] = new Array(2 ** LEAST_BITS).fill(undefined);
  private size = 0;
  private added = 0;

  get(id: number): Value | undefined {
    return this.slots[this.find(id)];
  }

  set(id: number, value: Value): void {
    const slot = this.find(id);
    const isNew = this.slots[slot] === undefined;
    this.slots[slot] = value;
    if (!isNew) return;
    this.ids[slot] = id;
    this.serials[slot] = this.added++;
    if (3 * ++this.size > this.slots.length) this.grow();
  }

  /** Closes the gap with the entries that were pushed past it. */
  delete(id: number): void {
    const { ids, serials, slots } = this;
    const mask = slots.length - 1;
    let gap = this.find(id);
    if (slots[gap] === undefined) return;
    for (let slot = (gap + 1) & mask; slots[slot] !== undefined; slot = (slot + 1) & mask) {
      if (((slot - this.home(ids[slot] as number)) & mask) < ((slot - gap) & mask)) continue;
      ids[gap] = ids[slot] as number;
      serials[gap] = serials[slot] as number;
      slots[gap] = slots[slot];
      gap = slot;
    }
    slots[gap] = undefined;
    this.size--;
  }

  /** A copy, oldest first. */
  values(): Value[] {
    const { serials, slots } = this;
    const used: number[] = [];
    for (let slot = 0; slot < slots.length; slot++) if (slots[slot] !== undefined) used.push(slot);
    return used
      .sort((a, b) => (serials[a] as number) - (serials[b] as number))
      .map((slot) => slots[slot] as Value);
  }

  /** The slot that has the id, or else the one where it would go. */
  private find(id: number): number {
    const { ids, slots } = this;
    let slot = this.home(id);
    while (slots[slot] !== undefined && ids[slot] !== id) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  /** Fibonacci hashing. */
  private home(id: number): number {
    return Math.imul(id | 0, 0x9e3779b1) >>> (32 - this.bits);
  }

  private grow(): void {
    const { ids, serials, slots } = this;
    const length = 2 ** ++this.bits;
    this.ids = new Float64Array(length);
    this.serials = new Float64Array(length);
    this.slots = new Array(length).fill(undefined);
    for (const [old, value] of slots.entries()) {
      if (value === undefined) continue;
      const slot = this.find(ids[old] as number);
      this.ids[slot] = ids[old] as number;
      this.serials[slot] = serials[old] as number;
      this.slots[slot] = value;
    }
  }
}
