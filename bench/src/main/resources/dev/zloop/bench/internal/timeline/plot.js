const SCALE_WIDTH = 52;
const CHANNELS = ['#2f6fd0', '#d9730d', '#1b9470', '#b0479b', '#0f8fae', '#7d8a1c'];

/** Signals that share a scale, drawn by uPlot as the lowest and the highest value in each pixel. */
class Plot {
  constructor(traces, section) {
    Object.assign(this, {traces, section, view: section.view, range: [0, 1], outputs: traces.map(() => element('output', ''))});
    this.isLevel = traces[0].kind === 'level';
    this.bands = traces.flatMap(trace => trace.bands);
    this.isThin = this.isLevel || !traces.some(trace => trace.hasChanged);
    this.height = this.isThin ? 24 * traces.length : Math.max(this.bands.length && !traces[0].isWhole ? 120 : 72, 30 * traces.length);
    const colour = index => (this.isLevel ? '#3d6a8f' : CHANNELS[index % CHANNELS.length]);
    this.surface = element('div', 'plot surface', element('div', this.isThin || traces.length > 1 ? 'names' : 'names roomy', ...traces.map((trace, index) => this.name(trace, index, colour(index)))));
    const line = (index, more) => ({stroke: colour(index), width: 1, paths: uPlot.paths.stepped({align: 1}), points: {show: false}, ...more});
    this.chart = new uPlot({
      width: 400, height: this.height, padding: this.isThin ? [6, 0, 5, SCALE_WIDTH] : [7, 0, 7, 0],
      legend: {show: false}, cursor: {show: false}, select: {show: false},
      scales: {x: {time: false, range: () => [0, this.columns ?? 1]}, y: {range: () => this.range}},
      axes: [{show: false}, {
        show: !this.isThin, size: SCALE_WIDTH, gap: 3, space: 15, font: '10px system-ui, sans-serif', stroke: INK.faint,
        grid: {stroke: INK.grid, width: 1}, ticks: {show: false},
        filter: (chart, splits) => splits.map(each => (traces.every(trace => trace.isWhole) && !Number.isInteger(each) ? null : each)),
        values: (chart, splits) => splits.map(each => (each === null ? '' : formatTick(each))),
      }],
      series: [{}, ...traces.flatMap((trace, index) => [line(index, this.isLevel && {fill: `${colour(index)}22`, fillTo: 0}), line(index)])],
      bands: traces.map((trace, index) => ({series: [2 * index + 2, 2 * index + 1], fill: `${colour(index)}55`})),
      hooks: {drawAxes: [() => this.paint(() => this.drawBelow())], draw: [() => this.paint(() => this.drawAbove())]},
    }, [[], ...traces.flatMap(() => [[], []])], this.surface);
  }

  name(trace, index, colour) {
    const swatch = element('i', 'swatch');
    swatch.style.background = colour;
    const hide = element('button', '', '\u00d7');
    hide.title = `Hide ${trace.label}`;
    hide.onclick = () => this.section.choose(trace, false);
    const label = element('span', '', trace.label);
    label.title = trace.kind === 'variable' ? `${trace.label}, sampled every ${formatDuration(this.section.period)}` : trace.label;
    return element('div', '', hide, ...this.traces.length > 1 ? [swatch] : [], label, this.outputs[index]);
  }

  draw() {
    const {view, chart} = this;
    this.columns = Math.round(view.axis.width);
    this.pixel = view.span / this.columns;
    const lines = this.traces.flatMap(trace => trace.envelope(view.from, this.pixel, this.columns));
    this.range = this.isLevel ? [0, 1] : this.rangeOf(lines);
    chart.batch(() => {
      if (chart.width !== this.columns + SCALE_WIDTH) chart.setSize({width: this.columns + SCALE_WIDTH, height: this.height});
      chart.setData([Array.from({length: this.columns}, (_, column) => column), ...lines]);
    });
  }

  /** Takes in all that is on show, and the limits that apply to it. */
  rangeOf(lines) {
    const limits = this.visibleBands().flatMap(({min, max}) => [min, max]);
    const all = [...lines.flat(), ...limits].filter(Number.isFinite);
    const [low, high] = all.length ? [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))] : [0, 0];
    // Values have seven digits, so a closer look would show only their rounding.
    const least = low === high ? Math.max(Math.abs(low) / 10, low === 0 || Number.isInteger(low) ? 1 : 0) : Math.abs(low) / 1e5;
    const margin = Math.max((high - low) / 30, least);
    return [low - margin, high + margin];
  }

  /** An end that is the run's lies at the last pixel. */
  visibleBands() {
    const {from, to, end} = this.view;
    return this.bands.map(band => ({...band, from: band.from === Infinity ? end : band.from, to: Math.min(band.to, end)}))
      .filter(band => band.from <= to + this.pixel && band.to >= from && band.from <= band.to);
  }

  x(time) {
    return SCALE_WIDTH + clamp((time - this.view.from) / this.pixel, -20, this.columns + 20);
  }

  y(value) {
    return clamp(this.chart.valToPos(clamp(value, -1e300, 1e300), 'y', true) / devicePixelRatio, -2, this.height + 2);
  }

  paint(action) {
    if (!this.columns) return;
    const pen = this.pen = this.chart.ctx;
    pen.save();
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.beginPath();
    pen.rect(SCALE_WIDTH, 0, this.columns, this.height);
    pen.clip();
    action();
    pen.restore();
  }

  drawBelow() {
    this.pen.fillStyle = INK.grid;
    this.view.ticks.forEach(time => this.pen.fillRect(Math.floor(this.x(time)), 0, 1, this.height));
    this.visibleBands().forEach(band => this.drawBand(band));
  }

  /** Where a band is drawn. One with a single limit is a strip on the allowed side, so that several can be told apart. */
  boxOf({from, to, min, max}) {
    const middle = clamp((this.x(from) + this.x(to)) / 2, SCALE_WIDTH + 4, SCALE_WIDTH + this.columns - 4);
    const [left, right] = this.x(to) - this.x(from) < 8 ? [middle - 4, middle + 4] : [this.x(from), this.x(to)];
    const [hasMin, hasMax] = [Number.isFinite(min), Number.isFinite(max)];
    if (!hasMin && !hasMax) return {left, right, top: this.height - 4, bottom: this.height, edges: []};
    const [top, bottom] = [hasMax ? this.y(max) : this.y(min) - 10, hasMin ? this.y(min) : this.y(max) + 10];
    const room = hasMin && hasMax ? Math.max(0, 7 - (bottom - top)) / 2 : 0;
    return {left, right, top: top - room, bottom: bottom + room, edges: [...hasMax ? [top] : [], ...hasMin ? [bottom] : []]};
  }

  drawBand(band) {
    const {pen} = this;
    const result = this.section.resultOf(band);
    const {left, right, top, bottom, edges} = this.boxOf(band);
    pen.fillStyle = pen.strokeStyle = result ? result.passed ? INK.passed : INK.alarm : INK.pending;
    pen.globalAlpha = band.once ? 0.04 : 0.15;
    pen.fillRect(left, top, right - left, bottom - top);
    pen.globalAlpha = 0.7;
    pen.lineWidth = 1;
    pen.setLineDash(band.once ? [5, 4] : []);
    edges.forEach(y => pen.stroke(new Path2D(`M${left} ${Math.floor(y) + 0.5}H${right}`)));
  }

  drawAbove() {
    const {pen} = this;
    drawCursors(pen, this.view, time => this.x(time), this.height);
    pen.strokeStyle = INK.alarm;
    pen.lineWidth = 2;
    pen.setLineDash([]);
    for (const trace of this.traces) {
      for (const result of trace.bands.map(band => this.section.resultOf(band)).filter(each => each?.status === 'failed')) {
        const value = trace.value[trace.rowAt(result.time_ps)];
        pen.beginPath();
        pen.arc(this.x(result.time_ps), Number.isFinite(value) ? this.y(value) : this.height / 2, 5, 0, 2 * Math.PI);
        pen.stroke();
      }
    }
  }

  readOut(time) {
    this.traces.forEach((trace, index) => { this.outputs[index].value = trace.textAt(time); });
  }

  describe(time, y) {
    const x = this.x(time);
    const found = this.visibleBands().filter(band => {
      const {left, right, top, bottom} = this.boxOf(band);
      return x >= left - 2 && x <= right + 2 && y >= top - 2 && y <= bottom + 2;
    });
    const words = band => (this.section.resultOf(band) ? resultText(this.section.resultOf(band)) : `${band.claim}: judged when the run ends`);
    return found.length ? {from: found[0].from, to: found[0].to, text: found.map(words).join('\n\n')} : null;
  }
}

function formatTick(value) {
  const plain = String(+value.toPrecision(8));
  return plain.length > 8 ? String(+value.toPrecision(4)).length > 8 ? value.toExponential(2) : String(+value.toPrecision(4)) : plain;
}
