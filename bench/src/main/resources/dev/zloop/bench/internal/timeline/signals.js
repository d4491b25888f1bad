/** Of the signals that nobody named, no more than these are drawn unasked. */
const MAX_UNASKED = {level: 24, number: 8};

/** The section with the plots and the traffic. It reads what Signals.java writes. */
class Signals {
  constructor(view) {
    Object.assign(this, {view, plots: new Map(), choices: new Map(), results: [], traffic: new TrafficChart(view)});
    this.clear();
    view.followPointer(this.traffic);
  }

  clear() {
    Object.assign(this, {traces: [], lines: [], layout: null});
    this.plots.forEach(plot => plot.chart.destroy());
    this.plots.clear();
  }

  learn({signals, lanes, period}) {
    this.period = period;
    for (const [index, facts] of signals) (this.traces[index] ??= Object.assign(new Trace(), {index})).learn(facts);
    for (const [index, facts] of lanes) this.lines[index] ??= new Line(facts);
    byId('signals').hidden = false;
  }

  read(bytes) {
    for (const input = new Varints(bytes); input.hasMore;) {
      const index = input.signed();
      (index < 0 ? this.lines[~index] : this.traces[index]).read(input);
    }
  }

  resultOf({id}) {
    return this.results.find(result => result.id === id);
  }

  choose(trace, isShown) {
    this.choices.set(trace.index, isShown);
    this.arrange();
    this.view.redraw();
  }

  /** Returns the panel that shows what an expectation is about. */
  showResult(result) {
    const trace = this.traces.find(each => each?.bands.some(band => band.id === result.id));
    if (trace) this.choose(trace, true);
    return [...this.plots.values()].find(plot => plot.traces.includes(trace)) ?? this.traffic;
  }

  /** Signals share a plot if they have one unit and their names differ only in the last letter, as phases do. */
  groups() {
    const left = {...MAX_UNASKED};
    const unasked = trace => trace.shown === 'always' || (trace.shown === 'once_changed' && trace.hasChanged && left[trace.kind]-- > 0);
    const groups = new Map();
    for (const trace of this.traces.filter(each => this.choices.get(each.index) ?? unasked(each))) {
      const key = trace.unit && trace.kind !== 'level' ? `${trace.label.slice(0, -1)} ${trace.unit}` : trace.index;
      groups.set(key, [...groups.get(key) ?? [], trace]);
    }
    return [...groups.values()].sort((a, b) => (a[0].kind === 'level') - (b[0].kind === 'level'));
  }

  arrange() {
    const groups = this.groups();
    const keys = groups.map(group => group.map(trace => [trace.index, trace.hasChanged && trace.kind !== 'level']).join());
    const lines = this.lines.filter(Boolean);
    const drawn = new Set(groups.flat());
    const hidden = this.traces.filter(trace => !drawn.has(trace)
      && (trace.hasChanged || trace.shown === 'always' || (trace.shown === 'on_request' && trace.kind !== 'level')));
    const layout = [keys.join(' '), lines.length, hidden.length].join('/');
    if (layout === this.layout) return;
    this.layout = layout;
    const before = this.plots;
    this.plots = new Map(keys.map((key, index) => [key, before.get(key) ?? new Plot(groups[index], this)]));
    before.forEach((plot, key) => this.plots.has(key) || plot.chart.destroy());
    this.plots.forEach((plot, key) => before.has(key) || this.view.followPointer(plot));
    this.traffic.arrange(lines);
    this.panels = [...this.plots.values(), ...lines.length ? [this.traffic] : []];
    byId('plots').replaceChildren(...this.panels.map(panel => panel.surface));
    byId('plots').hidden = this.panels.length === 0;
    byId('no-signals').hidden = this.panels.length + hidden.length > 0;
    byId('band-legend').hidden = !groups.flat().some(trace => trace.bands.length);
    byId('traffic').hidden = lines.length === 0;
    offerMore(byId('more-signals'), 'Other signals', hidden, trace => this.choose(trace, true));
  }

  get shown() {
    return [...this.plots.values()].flatMap(plot => plot.traces);
  }

  draw() {
    this.panels?.forEach(panel => panel.draw());
    const thinned = this.shown.filter(trace => trace.thinnedUntil > this.view.from && trace.thinnedFrom < this.view.to);
    const [from, until] = [Math.min(...thinned.map(trace => trace.thinnedFrom)), Math.max(...thinned.map(trace => trace.thinnedUntil))];
    byId('thinned').hidden = thinned.length === 0;
    byId('thinned').textContent = `Too many changes in ${thinned.map(trace => trace.label).join(', ')}: from ${formatDuration(from)} to ${formatDuration(until)}, `
      + 'only the lowest and the highest value of each short interval may be left, drawn as a shaded range.';
    this.listing ||= setTimeout(() => {
      this.listing = 0;
      // A list that changed under the pointer could be neither read nor scrolled.
      if (!(this.view.isLive && byId('traffic').matches(':hover'))) this.list();
    }, this.view.isLive ? 500 : 50);
  }

  list() {
    listTraffic(this.lines.filter(Boolean), this.view);
  }

  readOut(time) {
    this.plots.forEach(plot => plot.readOut(time));
  }

  /** A line for each signal that changes between two cursors. */
  measure(from, to) {
    const width = Math.max(0, ...this.shown.map(trace => trace.label.length));
    return this.shown.filter(trace => trace.kind !== 'level').flatMap(trace => {
      const [first, last] = [trace.rowAt(from), trace.rowAt(to)];
      const [low, high] = trace.extremes(first, last);
      const isKnown = first >= 0 && !trace.thinned[first] && !trace.thinned[last];
      // The difference of two floats has fewer digits than they have.
      const change = trace.value[last] - trace.value[first];
      const step = isKnown && Number.isFinite(change) ? `, change ${trace.isWhole ? change : +change.toPrecision(4)}` : '';
      return low < high ? [`${trace.label.padEnd(width)}  ${trace.textAt(from)} to ${trace.textAt(to)}${step}, min ${formatValue(low)}, max ${formatValue(high)}`] : [];
    });
  }
}
