// Reads what Trace.java writes.

const FLOAT = new Float32Array(1);
const FLOAT_BITS = new Int32Array(FLOAT.buffer);

/** The changes of one signal. A value holds until the next, unless changes between them were dropped. */
class Trace extends Columns {
  constructor() {
    super({time: Float64Array, value: Float64Array, thinned: Uint8Array});
    Object.assign(this, {hasChanged: false, thinnedFrom: Infinity, thinnedUntil: 0, isWhole: true});
  }

  learn({ecu, name, unit, kind, shown, names, bands}) {
    Object.assign(this, {unit, kind, shown, label: ecu ? `${ecu}.${name}` : name});
    this.valueNames = new Map(Object.entries(names).map(([value, word]) => [Math.fround(value), word]));
    this.bands = bands.map(band => ({...band, from: +band.from, to: +band.to, min: +band.min, max: +band.max}));
  }

  read(input) {
    const [count, whole] = [input.next(), input.next()];
    this.isWhole &&= Boolean(whole) || count === 0;
    for (let point = 0, time = 0, code = 0; point < count; point++) {
      time += input.next();
      if (point === 0) this.length = this.search(this.time, time);
      const row = this.addRow();
      this.time[row] = time;
      this.thinned[row] = input.next();
      FLOAT_BITS[0] = code += input.signed();
      this.value[row] = whole ? code : FLOAT[0];
      this.hasChanged ||= !Object.is(this.value[row], this.value[0]);
      if (row > 0 && this.thinned[row - 1]) this.noteThinned(this.time[row - 1], time);
    }
  }

  noteThinned(from, until) {
    this.thinnedFrom = Math.min(this.thinnedFrom, from);
    this.thinnedUntil = Math.max(this.thinnedUntil, until);
  }

  /** Cuts the older half down to about this many intervals, as Trace.java does, so that a live page can stay open. */
  thin(intervals) {
    const {time, value, thinned} = this;
    const width = (time[this.length >> 1] - time[0]) / intervals;
    let [first, kept] = [0, 0];
    while (first < this.length >> 1) {
      let last = first;
      while (thinned[last] || (last < this.length >> 1 && time[last + 1] < time[first] + width)) last++;
      const within = value.subarray(first, last + 1);
      const peaks = this.extremes(first, last).map(peak => first + Math.max(0, within.indexOf(peak)));
      if (last > first) this.noteThinned(time[first], time[last]);
      for (const row of new Set([first, ...peaks, last].sort((a, b) => a - b))) {
        [time[kept], value[kept], thinned[kept++]] = [time[row], value[row], row < last];
      }
      first = last + 1;
    }
    [time, value, thinned].forEach(column => column.copyWithin(kept, first, this.length));
    this.length -= first - kept;
  }

  /** The last row at or before `time`, or -1. */
  rowAt(time) {
    const row = this.search(this.time, time);
    return row < this.length && this.time[row] === time ? row : row - 1;
  }

  /** The lowest and the highest value that may have held from the row `first` to the end of `last`. */
  extremes(first, last) {
    let [from, to, low, high] = [Math.max(0, first), last, Infinity, -Infinity];
    if (this.thinned[from]) while (from > 0 && this.thinned[from - 1]) from--;
    while (to >= 0 && this.thinned[to]) to++;
    for (let row = from; row <= to; row++) {
      const value = this.value[row];
      if (value < low && value > -Infinity) low = value;
      if (value > high && value < Infinity) high = value;
    }
    return [low, high];
  }

  /** For each of `columns` pixels the lowest and the highest value, or null if there is none. */
  envelope(from, pixel, columns) {
    const [lows, highs] = [[], []];
    let first = this.rowAt(from);
    for (let column = 0; column < columns; column++) {
      const last = this.rowAt(from + (column + 1) * pixel);
      // A lone change is a step from the pixel before, and needs no range.
      const [low, high] = this.extremes(column > 0 && last === first + 1 && !this.thinned[first] ? last : first, last);
      lows.push(low <= high ? low : null);
      highs.push(low <= high ? high : null);
      first = last;
    }
    return [lows, highs];
  }

  format(value) {
    if (Number.isNaN(value)) return this.kind === 'level' ? 'z' : '\u2013';
    return this.valueNames.get(Math.fround(value)) ?? `${formatValue(value)} ${this.unit}`.trim();
  }

  /** Where changes were dropped, only a range is known. */
  textAt(time) {
    const row = this.rowAt(time);
    if (row < 0) return '\u2013';
    if (!this.thinned[row] || this.time[row] === time) return this.format(this.value[row]);
    const [low, high] = this.extremes(row, row).map(value => +value.toPrecision(4));
    return `${low}\u2026${high} ${this.unit}`;
  }
}
