/** Draws one ECU's interrupts. */
class Chart extends Strip {
  constructor(ecu, view) {
    super(view);
    this.ecu = ecu;
    this.arrange();
  }

  arrange() {
    const {ecu} = this;
    this.setRows([
      {kind: 'marks', name: 'findings, resets', height: 22},
      ...ecu.order.map(lane => ({kind: 'handler', name: lane.name, lane, height: 42})),
      {kind: 'main', name: 'main', lane: ecu.main, height: 24},
      ...ecu.sleep.length ? [{kind: 'sleep', name: 'asleep', height: 24}] : [],
      {kind: 'masked', name: 'I set', height: 24},
      {kind: 'levels', name: 'IPL', height: 32},
    ], ecu.name ? 22 : 0);
  }

  describe(time, y) {
    const row = this.rowAt(y);
    return row ? describe(this, row, time, y) : null;
  }

  drawRows() {
    this.rows.forEach(row => this[row.kind](row));
    for (const {from, to} of this.ecu.gaps) this.leftOut(from, to, this.rows[1].top, this.height, 'left out');
  }

  drawNames() {
    this.pen.font = `bold ${FONT}`;
    this.write(INK.text, this.ecu.name, 8, 12, GUTTER - 16);
    this.pen.font = FONT;
    for (const {kind, name, lane, top, height} of this.rows) {
      const middle = top + height / 2 + 1;
      this.fill(INK.grid, 0, top, GUTTER + this.plot, 1);
      this.write(lane ? INK.text : INK.faint, name, 12, middle, kind === 'handler' ? GUTTER - 64 : GUTTER);
      if (kind === 'handler') {
        this.fill(lane.colour, 0, top + 1, 4, height - 1);
        this.write(INK.faint, lane.caption, GUTTER - 48, middle);
      }
    }
  }

  marks({top, height}) {
    this.each(this.ecu.resets, time => this.box(time, time + 2 * this.pixel, INK.text, top + 3, height - 5));
    this.triangles(this.ecu.marks, top + 6);
  }

  handler({lane, top}) {
    const {runs} = this.ecu;
    const [bar, height] = [top + 16, 22];
    let painted = -Infinity;
    this.each(lane.preempted, (start, end) => {
      // A pale pixel that was painted twice would look like an event.
      const left = Math.max(painted, Math.floor(this.x(start)));
      painted = Math.max(Math.floor(this.x(start)) + 1, Math.floor(this.x(end)));
      if (painted > left) this.fill(lane.colour, left, bar, painted - left, height, 0.2);
      this.label(start, end, bar + 12, INK.faint, () => ['pre-empted']);
    });
    this.bars(lane.running, lane.colour, bar, height, (start, end, run) => {
      const body = clamp(runs.started[run], start, end);
      if (body > start) this.box(start, body, '#000', bar, height, 0.35);
      if (runs.outcome[run] === ABANDONED && end === runs.ended[run]) this.box(end - 3 * this.pixel, end, INK.alarm, bar - 2, height + 4);
      this.label(body, end, bar + 12, '#fff', () => [`${lane.name}  ${formatDuration(end - start)}`, lane.name]);
    });
    // The height of a wait shows its length, so that the worst stands out at any zoom.
    const wait = (start, end, length) => {
      const tall = Math.round(1 + 11 * length / (lane.worstWait || 1));
      this.box(start, end, INK.waiting, bar - 1 - tall, tall);
      if (tall > 9) this.label(start, end, bar - 6, INK.text, () => [formatDuration(length)]);
    };
    const {waiting} = lane;
    this.visit(waiting,
      row => wait(waiting.start[row], waiting.end[row], waiting.end[row] - waiting.start[row]),
      (column, first, limit) => wait(waiting.start[first], waiting.start[first], waiting.summarize(first, limit).longest));
    this.each(lane.unserved, (start, end) => this.box(start, end, INK.alarm, bar - 5, 4));
    this.each(lane.lost, time => this.triangle(time, INK.alarm, top + 3));
  }

  main({lane, top, height}) {
    this.bars(lane.running, lane.colour, top + 5, height - 9, () => {});
  }

  sleep({top, height}) {
    this.bars(this.ecu.sleep, INK.sleep, top + 5, height - 9, (start, end, mode) =>
      this.label(start, end, top + height / 2 + 1, INK.text, () => [`${SLEEPS[mode]}  ${formatDuration(end - start)}`, SLEEPS[mode]]));
  }

  masked({top, height}) {
    this.bars(this.ecu.masked, INK.mask, top + 5, height - 9,
      (start, end) => this.label(start, end, top + height / 2 + 1, '#fff', () => [formatDuration(end - start)]));
  }

  levels({top, height}) {
    const {levels} = this.ecu;
    const step = (start, end, level) => {
      this.box(start, end, '#b9c4d4', top + height - 9 - 3 * level, 7 + 3 * level);
      this.label(start, end, top + height - 7, INK.text, () => [String(level)]);
    };
    this.visit(levels, row => step(levels.start[row], levels.end[row], levels.value[row]), (column, first, limit) => {
      let highest = 0;
      for (let row = first; row < limit; row++) highest = Math.max(highest, levels.value[row]);
      step(levels.start[first], levels.start[first], highest);
    });
  }
}

