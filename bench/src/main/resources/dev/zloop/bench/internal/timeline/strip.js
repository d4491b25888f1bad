const GUTTER = 270;
const INK = {
  text: '#1c2430', faint: '#586374', grid: '#e9ecf1', gutter: '#f7f8fa', waiting: '#ecb040', alarm: '#d21f1f', mask: '#475366',
  chosen: '#7b3fc4', sleep: '#b5d3ec', passed: '#1b8a45', pending: '#6b7789',
};
const FONT = '12px system-ui, sans-serif';
const isFailure = ({kind}) => kind !== 'warning' && kind !== 'possible_race';

/** What runs through every row: the failures, the cursor and the stretch that is being measured. */
function drawCursors(pen, view, x, height) {
  pen.save();
  pen.fillStyle = INK.alarm;
  pen.globalAlpha = 0.6;
  for (const left of new Set(view.marks.filter(isFailure).map(mark => Math.floor(x(Math.min(mark.time_ps, view.end - view.span / 2e3)))))) {
    for (let y = 0; y < height; y += 6) pen.fillRect(left, y, 1, 3);
  }
  pen.fillStyle = INK.chosen;
  pen.globalAlpha = 1;
  for (const time of view.ruler ?? (view.moment === null ? [] : [view.moment])) pen.fillRect(Math.floor(x(time)), 0, 1, height);
  pen.globalAlpha = 0.1;
  if (view.ruler) pen.fillRect(x(view.ruler[0]), 0, x(view.ruler[1]) - x(view.ruler[0]), height);
  pen.restore();
}

/** Rows on the view's time axis, on one canvas. A subclass has `drawNames`, `drawRows` and `describe`. */
class Strip {
  constructor(view) {
    this.view = view;
    this.canvas = this.surface = element('canvas', 'surface');
  }

  setRows(rows, top = 0) {
    this.rows = rows;
    this.height = top;
    for (const row of rows) {
      row.top = this.height;
      this.height += row.height;
    }
    this.canvas.style.height = `${this.height}px`;
  }

  get width() {
    return Math.max(1, this.canvas.clientWidth - GUTTER);
  }

  rowAt(y) {
    return this.rows.find(row => y >= row.top && y < row.top + row.height);
  }

  /** Far-off times are drawn just outside the view, as a canvas has little precision. */
  x(time) {
    return GUTTER + clamp((time - this.view.from) / this.pixel, -20, this.plot + 20);
  }

  draw() {
    const {canvas, view} = this;
    this.plot = this.width;
    this.pixel = view.span / this.plot;
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(this.height * devicePixelRatio);
    const pen = this.pen = canvas.getContext('2d');
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = FONT;
    pen.textBaseline = 'middle';
    this.fill(INK.gutter, 0, 0, GUTTER, this.height);
    this.drawNames();
    pen.beginPath();
    pen.rect(GUTTER, 0, this.plot, this.height);
    pen.clip();
    view.ticks.forEach(time => this.fill(INK.grid, Math.floor(this.x(time)), 0, 1, this.height));
    this.drawRows();
    drawCursors(pen, view, time => this.x(time), this.height);
  }

  fill(colour, x, y, width, height, alpha = 1) {
    this.pen.fillStyle = colour;
    this.pen.globalAlpha = alpha;
    this.pen.fillRect(x, y, width, height);
    this.pen.globalAlpha = 1;
  }

  write(colour, text, x, y, most) {
    this.pen.fillStyle = colour;
    this.pen.fillText(text, x, y, most);
  }

  /** Never less than a pixel wide, and within the view even at its very edge. */
  box(start, end, colour, top, height, alpha) {
    const left = Math.min(Math.floor(this.x(start)), GUTTER + this.plot - 1);
    this.fill(colour, left, top, Math.max(1, Math.floor(this.x(end)) - left), height, alpha);
  }

  /** Writes the first of the texts that fits into the visible part of a span. */
  label(start, end, y, colour, texts) {
    const left = Math.max(GUTTER, this.x(start)) + 4;
    const room = Math.min(GUTTER + this.plot, this.x(end)) - left - 3;
    const text = room > 8 && texts().find(each => this.pen.measureText(each).width <= room);
    if (text) this.write(colour, text, left, y);
    return Boolean(text);
  }

  visit(spans, single, crowd) {
    spans.visit(this.view.from, this.view.to, this.pixel, single, crowd);
  }

  /** Where spans crowd into a pixel, it is pale, and solid to the height of their share of its time. */
  bars(spans, colour, top, height, decorate) {
    const share = (x, part) => {
      const solid = clamp(part * height, 2, height);
      this.fill(colour, x, top, 1, height, 0.35);
      this.fill(colour, x, top + height - solid, 1, solid);
    };
    let crowded = -2;
    this.visit(spans, row => {
      const [start, end] = [spans.start[row], spans.end[row]];
      if (end - start < this.pixel && Math.floor(this.x(start)) - GUTTER === crowded) return;
      this.box(start, end, colour, top, height);
      if (end - start > 3 * this.pixel) decorate(start, end, spans.value[row]);
    }, (column, first, limit) => {
      crowded = column;
      share(GUTTER + column, spans.summarize(first, limit).total / this.pixel);
    });
  }

  /** Draws a crowd as its first span, for kinds whose number in a pixel does not matter. */
  each(spans, draw) {
    const one = row => draw(spans.start[row], spans.end[row], spans.value[row]);
    this.visit(spans, one, (column, first) => one(first));
  }

  triangle(time, colour, top) {
    const x = Math.floor(this.x(time)) + 0.5;
    this.pen.fillStyle = colour;
    this.pen.fill(new Path2D(`M${x - 6} ${top}h12l-6 11z`));
  }

  triangles(marks, top) {
    // Failures come last, so that no warning hides one.
    for (const mark of marks.filter(each => !isFailure(each))) this.triangle(mark.time_ps, INK.waiting, top);
    for (const mark of marks.filter(isFailure)) this.triangle(mark.time_ps, INK.alarm, top);
  }

  markAt(marks, time) {
    const distance = mark => Math.abs(mark.time_ps - time);
    const [mark] = marks.filter(each => distance(each) <= 8 * this.pixel).sort((a, b) => distance(a) - distance(b));
    return mark ? {from: mark.time_ps, to: mark.time_ps, text: mark.message, mark} : null;
  }

  leftOut(from, to, top, height, text) {
    if (to < this.view.from || from > this.view.to) return;
    this.box(from, to, '#fdf6e4', top, height);
    this.label(from, to, top + 12, INK.text, () => [text]);
  }
}

/** The time axis, with a triangle for each failure and finding of the bench. */
class Axis extends Strip {
  constructor(view) {
    super(view);
    this.setRows([], 32);
  }

  describe(time) {
    return this.markAt(this.view.marks, time);
  }

  drawNames() {
    const {hover, moment, ruler, span, to} = this.view;
    const time = hover ?? moment;
    const text = ruler ? `\u0394t ${formatDuration(Math.abs(ruler[1] - ruler[0]))}`
      : time === null ? 'values at the right edge' : `values at ${formatMoment(time, Math.max(1e3, span / 1e4), unitOf(to))}`;
    this.write(ruler || time !== null ? INK.chosen : INK.faint, text, 12, 17);
  }

  drawRows() {
    const {ticks, tickStep, to, marks} = this.view;
    ticks.forEach(time => this.label(time, to, 10, INK.faint, () => [formatMoment(time, tickStep, unitOf(to))]));
    this.triangles(marks, 20);
  }
}
