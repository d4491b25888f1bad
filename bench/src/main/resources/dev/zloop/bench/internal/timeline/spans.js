/** Rows of numbers, in a typed array for each column. */
class Columns {
  constructor(types) {
    this.names = Object.keys(types);
    this.length = 0;
    this.capacity = 0;
    this.names.forEach(name => { this[name] = new types[name](0); });
  }

  /** Returns the index of a new row. */
  addRow() {
    if (this.length === this.capacity) {
      this.capacity = Math.ceil(this.capacity * 1.5) + 64;
      for (const name of this.names) {
        const wider = new this[name].constructor(this.capacity);
        wider.set(this[name]);
        this[name] = wider;
      }
    }
    return this.length++;
  }

  /** The first row from `low` on whose time in that column is `time` or later. */
  search(column, time, low = 0) {
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (column[middle] < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

const BLOCK = 64;

/** Stretches of time whose starts and ends both rise, each with a value. */
class Spans extends Columns {
  constructor(ValueArray = Int32Array) {
    super({start: Float64Array, end: Float64Array, value: ValueArray});
    this.blockTotal = [];
    this.blockLongest = [];
  }

  add(start, end, value) {
    const row = this.addRow();
    const block = Math.floor(row / BLOCK);
    this.start[row] = start;
    this.end[row] = end;
    this.value[row] = value;
    if (row % BLOCK === 0) {
      this.blockTotal.push(0);
      this.blockLongest.push(0);
    }
    this.blockTotal[block] += end - start;
    this.blockLongest[block] = Math.max(this.blockLongest[block], end - start);
  }

  /** Adds a span that has not ended yet, which `dropOpen` takes back before more is read. */
  addOpen(start, end, value) {
    this.beforeOpen = [this.blockTotal.length, this.blockTotal.at(-1), this.blockLongest.at(-1)];
    this.add(start, Math.max(start, end), value);
  }

  dropOpen() {
    const [blocks, total, longest] = this.beforeOpen;
    this.length--;
    this.blockTotal.length = this.blockLongest.length = blocks;
    if (blocks > 0) [this.blockTotal[blocks - 1], this.blockLongest[blocks - 1]] = [total, longest];
  }

  /** The total and the greatest length of the rows from `first` up to `limit`. */
  summarize(first, limit) {
    let total = 0;
    let longest = 0;
    for (let row = first; row < limit;) {
      const whole = row % BLOCK === 0 && row + BLOCK <= limit;
      const length = this.end[row] - this.start[row];
      total += whole ? this.blockTotal[row / BLOCK] : length;
      longest = Math.max(longest, whole ? this.blockLongest[row / BLOCK] : length);
      row += whole ? BLOCK : 1;
    }
    return {total, longest};
  }

  /** The row that holds `time`, or else the nearest within `reach`, or else -1. */
  near(time, reach) {
    const after = this.search(this.end, time);
    const ahead = after < this.length ? Math.max(0, this.start[after] - time) : Infinity;
    const behind = after > 0 ? time - this.end[after - 1] : Infinity;
    if (Math.min(ahead, behind) > reach) return -1;
    return ahead <= behind ? after : after - 1;
  }

  /**
   * Visits all that lies between two times, in a few steps for each pixel. Rows that end in the
   * pixel where they start are visited together, so none is passed over however short it is.
   */
  visit(from, to, pixel, single, crowd) {
    let row = this.search(this.end, from);
    while (row < this.length && this.start[row] <= to) {
      const column = Math.floor((this.start[row] - from) / pixel);
      const limit = this.search(this.end, from + (column + 1) * pixel, row);
      if (limit > row + 1) {
        crowd(column, row, limit);
        row = limit;
      } else {
        single(row++);
      }
    }
  }
}

