// Reads what PageEvents.java writes.

const [ENTER, LEAVE, MASKS, UNSERVED, LOST, RESET, GAP, END, SLEEP] = Array(9).keys();
const SLEEPS = ['', 'WAI', 'STOP'];
const [COMPLETED, ABANDONED, UNFINISHED, LEFT_OUT] = Array(4).keys();
const NONE = -1;
const ADDRESSES = 2 ** 24;
const EPOCH = 1e15;
const COLOURS = ['#2f6fd0', '#1b9470', '#b0479b', '#0f8fae', '#7d8a1c', '#6a58d6', '#a8642a', '#cc4f72'];

/** Reads what Varints.java writes. */
class Varints {
  constructor(bytes) {
    Object.assign(this, {bytes, at: 0, utf8: new TextDecoder()});
  }

  get hasMore() {
    return this.at < this.bytes.length;
  }

  next() {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.bytes[this.at++];
      value += (byte & 127) * weight;
      if (!(byte & 128)) return value;
    }
  }

  signed() {
    const negative = this.bytes[this.at] & 1;
    return negative ? -(this.next() + 1) / 2 : this.next() / 2;
  }

  text() {
    const length = this.next();
    return this.utf8.decode(this.bytes.subarray(this.at, this.at += length));
  }
}

/** A vector's row of the timeline, or that of the main program. */
class Lane {
  constructor(name, vector) {
    Object.assign(this, {name, vector, level: NONE, active: 0, preemptedSince: NONE, preemptedRun: NONE, colour: '#97a1b0'});
    for (const kind of ['running', 'preempted', 'waiting', 'unserved']) this[kind] = new Spans();
    this.lost = new Spans(Float64Array);
  }
}

/** One ECU's events, sorted into lanes. The value of a handler's span is its row in `runs`. */
class Ecu {
  constructor(name) {
    Object.assign(this, {name, places: {}, lanes: new Map(), gaps: [], marks: [], order: [], open: [], end: 0});
    this.main = new Lane('main', NONE);
    this.runs = new Columns({
      requested: Float64Array, entered: Float64Array, started: Float64Array, ended: Float64Array, own: Float64Array,
      address: Int32Array, stack: Int32Array, outer: Int32Array, vector: Uint8Array, level: Uint8Array, outcome: Uint8Array,
    });
    this.masked = new Spans(Float64Array);
    this.levels = new Spans(Uint8Array);
    this.resets = new Spans();
    this.sleep = new Spans(Uint8Array);
    Object.assign(this, {sleepMode: 0, sleepSince: 0});
    Object.assign(this, {current: NONE, since: 0, floor: 0, maskedSince: NONE, maskedAt: 0, level: 0, levelSince: 0});
  }

  /** Takes the names that the next events refer to. */
  learn({vectors = {}, places}) {
    Object.assign(this.places, places);
    for (const [number, name] of Object.entries(vectors)) {
      if (!this.lanes.has(+number)) this.lanes.set(+number, new Lane(name, +number));
    }
  }

  laneOf(run) {
    return run === NONE ? this.main : this.lanes.get(this.runs.vector[run]);
  }

  place(address) {
    return this.places[address] ?? `0x${address.toString(16).toUpperCase().padStart(6, '0')}`;
  }

  read(bytes) {
    const input = new Varints(bytes);
    const next = () => input.next();
    const signed = () => input.signed();
    this.dropOpen();
    for (let [epoch, clock] = [0, 0]; input.hasMore;) {
      const tag = next();
      // A sum past 2^53 would gather rounding errors.
      clock += signed();
      for (; clock > EPOCH; clock -= EPOCH) epoch += EPOCH;
      const time = epoch + clock;
      switch (tag) {
        case ENTER: this.enter(time, next(), next(), time + signed(), time + next(), next(), signed()); break;
        case LEAVE: this.leave(time, next()); break;
        case MASKS: this.setMasks(Math.max(time, this.floor), next(), next(), next()); break;
        case UNSERVED: this.lanes.get(next()).unserved.add(time - next(), time, next()); break;
        case LOST: this.lanes.get(next()).lost.add(time, time, next()); break;
        case RESET: this.resets.add(time, time, 0); break;
        case SLEEP: this.setSleep(Math.max(time, this.floor), next()); break;
        case GAP: this.skip(time, time + next()); break;
        case END: this.stop(time); break;
        default: throw new Error('its events are damaged');
      }
    }
  }

  enter(time, vector, level, requested, started, address, stack) {
    const {runs} = this;
    const run = runs.addRow();
    const lane = this.lanes.get(vector);
    runs.requested[run] = requested;
    runs.entered[run] = time;
    runs.started[run] = started;
    runs.address[run] = address;
    runs.stack[run] = stack;
    runs.outer[run] = this.current;
    runs.vector[run] = vector;
    runs.level[run] = level;
    lane.level = level;
    lane.active++;
    if (started >= this.floor) lane.waiting.add(requested, started, run);
    this.switchTo(run, time);
  }

  leave(time, outcome) {
    const run = this.current;
    if (run === NONE) return;
    this.runs.ended[run] = time;
    this.runs.outcome[run] = outcome;
    this.laneOf(run).active--;
    this.switchTo(this.runs.outer[run], time);
  }

  switchTo(run, moment) {
    const time = Math.max(moment, this.since);
    const before = this.laneOf(this.current);
    const after = this.laneOf(run);
    if (time > this.since && !this.isMainAsleep) before.running.add(this.since, time, this.current);
    if (this.current !== NONE) this.runs.own[this.current] += time - this.since;
    if (before.active > 0) {
      before.preemptedSince = time;
      before.preemptedRun = this.current;
    }
    if (after.preemptedSince !== NONE && time > after.preemptedSince) {
      after.preempted.add(after.preemptedSince, time, after.preemptedRun);
    }
    after.preemptedSince = NONE;
    this.current = run;
    this.since = time;
  }

  /** A masked span's value holds both addresses, and is negative if I was not seen to clear. */
  setMasks(time, masked, level, address) {
    if (masked && this.maskedSince === NONE) {
      this.maskedSince = time;
      this.maskedAt = address;
    } else if (!masked && this.maskedSince !== NONE) {
      this.masked.add(this.maskedSince, time, address === NONE ? -1 - this.maskedAt : this.maskedAt * ADDRESSES + address);
      this.maskedSince = NONE;
    }
    if (level !== this.level) {
      if (this.level > 0) this.levels.add(this.levelSince, time, this.level);
      this.level = level;
      this.levelSince = time;
    }
  }

  get isMainAsleep() {
    return this.sleepMode !== 0 && this.current === NONE;
  }

  setSleep(time, mode) {
    if (this.current === NONE) this.switchTo(NONE, time);
    if (this.sleepMode) this.sleep.add(this.sleepSince, time, this.sleepMode);
    this.sleepMode = mode;
    this.sleepSince = time;
  }

  /** For a run that goes on: draws all that has begun up to `now`, until more is read. */
  reach(now) {
    const {runs} = this;
    const open = (spans, start, value) => {
      spans.addOpen(start, now, value);
      this.open.push(spans);
    };
    this.dropOpen();
    if (!this.isMainAsleep) open(this.laneOf(this.current).running, this.since, this.current);
    for (const lane of this.lanes.values()) {
      if (lane.preemptedSince !== NONE) open(lane.preempted, lane.preemptedSince, lane.preemptedRun);
    }
    if (this.sleepMode) open(this.sleep, this.sleepSince, this.sleepMode);
    if (this.maskedSince !== NONE) open(this.masked, this.maskedSince, -1 - this.maskedAt);
    if (this.level > 0) open(this.levels, this.levelSince, this.level);
    for (let run = this.current; run !== NONE; run = runs.outer[run]) [runs.ended[run], runs.outcome[run]] = [now, UNFINISHED];
    this.end = now;
  }

  dropOpen() {
    this.open.splice(0).forEach(spans => spans.dropOpen());
  }

  stop(time) {
    this.setSleep(time, 0);
    while (this.current !== NONE) this.leave(time, LEFT_OUT);
    this.switchTo(NONE, time);
    this.setMasks(time, 0, 0, NONE);
    this.end = time;
  }

  skip(from, to) {
    this.stop(from);
    this.gaps.push({from, to});
    this.since = this.floor = to;
  }

  /** Puts the lanes in order of priority. The CPU's own vectors, up to XIRQ, are above all levels. */
  arrange(report) {
    const XIRQ = 9;
    const figures = report.interrupts.vectors;
    this.report = report;
    for (const [name, {number, level}] of Object.entries(figures)) {
      if (!this.lanes.has(number)) this.lanes.set(number, Object.assign(new Lane(name, number), {level: level ?? NONE}));
    }
    const rank = lane => (lane.vector <= XIRQ ? 8 : lane.level);
    this.order = [...this.lanes.values()].sort((a, b) => rank(b) - rank(a) || a.vector - b.vector);
    this.order.forEach((lane, index) => {
      lane.colour = COLOURS[index % COLOURS.length];
      lane.caption = lane.vector <= XIRQ || lane.level === NONE ? '' : `level ${lane.level}`;
      lane.worstWait = lane.waiting.summarize(0, lane.waiting.length).longest;
    });
  }
}

