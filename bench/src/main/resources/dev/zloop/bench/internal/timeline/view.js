const NARROWEST = 1e5;
const LEAST_CONTEXT = 8e6;

/** The stretch of time that the charts show, and the ways to move it. */
class View {
  constructor() {
    Object.assign(this, {ecus: [], charts: [], marks: [], from: 0, end: NARROWEST, span: NARROWEST, frame: 0, drawMillis: 0});
    Object.assign(this, {hover: null, moment: null, ruler: null, stepped: null, isLive: false, followed: Infinity});
    this.axis = new Axis(this);
    byId('axis').append(this.axis.canvas);
    this.followPointer(this.axis);
    this.signals = new Signals(this);
    this.followControls();
  }

  setEcus(ecus) {
    this.ecus = ecus;
    this.charts = ecus.map(ecu => new Chart(ecu, this));
    this.charts.forEach(chart => this.followPointer(chart));
    byId('charts').replaceChildren(...this.charts.map(chart => chart.canvas));
  }

  /** Takes in what has been read. A view that reaches the end stays there, as wide as `followed`. */
  refresh() {
    this.end = Math.max(NARROWEST, ...this.ecus.map(ecu => ecu.end));
    this.marks = this.ecus.flatMap(ecu => ecu.marks);
    this.charts.forEach(chart => chart.arrange());
    this.signals.arrange();
    if (this.followed) {
      this.span = Math.min(this.followed, this.end);
      this.from = this.end - this.span;
    }
    this.redraw();
  }

  redraw() {
    this.frame ||= requestAnimationFrame(() => this.draw());
  }

  get to() {
    return this.from + this.span;
  }

  show(from, span) {
    // Days into a run, a double no longer tells nanoseconds apart.
    this.span = clamp(span, Math.max(NARROWEST, this.end / 1e12), this.end);
    this.from = clamp(from, 0, this.end - this.span);
    this.followed = this.end - this.to > this.span / 1e3 ? 0 : this.from > 0 ? this.span : Infinity;
    this.redraw();
    if (this.isLive) return;
    clearTimeout(this.saving);
    this.saving = setTimeout(() => history.replaceState(null, '', `#${Math.round(this.from)}-${Math.round(this.to)}`), 300);
  }

  readAddress() {
    const range = /^#(\d{1,19})-(\d{1,19})$/.exec(location.hash);
    if (range) this.show(+range[1], range[2] - range[1]);
  }

  draw() {
    const began = performance.now();
    this.frame = 0;
    const least = 110 * this.span / this.axis.width;
    const power = 10 ** Math.floor(Math.log10(least));
    this.tickStep = [1, 2, 5, 10].find(factor => factor * power >= least) * power;
    this.ticks = [];
    for (let tick = Math.ceil(this.from / this.tickStep); tick * this.tickStep <= this.to; tick++) this.ticks.push(tick * this.tickStep);
    [this.signals, ...this.charts].forEach(each => each.draw());
    this.readOut();
    byId('follow').hidden = !this.isLive || this.followed > 0;
    const moment = time => formatMoment(time, Math.max(1e3, this.span / 1e3), unitOf(this.to));
    byId('range').textContent = `${moment(this.from)} to ${moment(this.to)} (${formatDuration(this.span)})`;
    byId('window').style.left = `min(${100 * this.from / this.end}%, 100% - 4px)`;
    byId('window').style.width = `${100 * this.span / this.end}%`;
    this.drawMillis = performance.now() - began;
  }

  /** Shows the values under the pointer, or else at the cursor, or else at the right edge. */
  readOut() {
    this.hover = this.pointer ? this.timeAt(this.pointer) : null;
    this.axis.draw();
    this.signals.readOut(this.hover ?? this.moment ?? this.to);
    byId('hover').hidden = this.hover === null;
    if (this.pointer) byId('hover').style.left = `${this.pointer.clientX - byId('timeline').getBoundingClientRect().left}px`;
  }

  timeAt({clientX}) {
    return this.from + (clientX - this.axis.canvas.getBoundingClientRect().left - GUTTER) / this.axis.width * this.span;
  }

  get showsMoment() {
    return this.moment !== null && this.moment >= this.from && this.moment <= this.to;
  }

  zoom(factor, about = this.showsMoment ? this.moment : this.isLive && this.followed ? this.to : this.from + this.span / 2) {
    const span = clamp(this.span * factor, NARROWEST, this.end);
    this.show(about - (about - this.from) * span / this.span, span);
  }

  pan(part) {
    this.show(this.from + part * this.span, this.span);
  }

  fit(from, to) {
    const span = Math.max(1.3 * (to - from), NARROWEST * 10);
    this.show((from + to - span) / 2, span);
  }

  choose(moment, text) {
    this.moment = moment;
    this.stepped = null;
    byId('chosen').hidden = !text;
    byId('chosen').textContent = text;
    this.redraw();
  }

  /** Centres a moment, with the handlers that are active then, or with the `length` that follows it. */
  reveal(ecu, time, text, length = 0) {
    let reach = Math.max(LEAST_CONTEXT / 2, length);
    for (const {running} of ecu.order) {
      const at = running.near(time, 0);
      if (at >= 0) {
        const run = running.value[at];
        const rest = ecu.runs.outcome[run] === COMPLETED ? ecu.runs.ended[run] - time : 0;
        reach = Math.max(reach, time - ecu.runs.requested[run], rest);
      }
    }
    const hidden = ecu.gaps.some(gap => time > gap.from && time < gap.to);
    this.choose(time, lines(text, hidden && 'The timeline leaves this moment out.'));
    this.fit(time - reach, time + reach);
    this.scrollTo(this.charts.find(chart => chart.ecu === ecu));
  }

  /** An expectation is about signals or traffic, which need more around them than a handler does. */
  revealResult(ecu, result, text) {
    if (result.group !== 'expectations') return this.reveal(ecu, result.time_ps, text);
    this.choose(result.time_ps, text);
    this.fit(result.time_ps - this.end / 20, result.time_ps + this.end / 20);
    return this.scrollTo(this.signals.showResult(result));
  }

  scrollTo({surface}) {
    this.ruler = null;
    surface.scrollIntoView({block: 'nearest'});
    byId('timeline').focus({preventScroll: true});
  }

  /** Goes to the next entry of a handler on any ECU, or with -1 to the one before. */
  step(direction) {
    const visible = this.showsMoment;
    const time = visible ? this.moment : direction > 0 ? this.from : this.to;
    const order = (a, b) => direction * (a.time - b.time || a.index - b.index);
    const here = {time, index: visible ? this.stepped ?? -1 : -1};
    const [nearest] = this.ecus.flatMap((ecu, index) => {
      const {runs} = ecu;
      const first = runs.search(runs.entered, time);
      return [first - 1, first, first + 1].filter(run => run >= 0 && run < runs.length)
        .map(run => ({ecu, index, run, time: runs.entered[run]}));
    }).filter(each => order(each, here) > 0).sort(order);
    if (!nearest) return;
    const {from, to, text} = describeRun(nearest.ecu, nearest.run);
    this.choose(nearest.time, (nearest.ecu.name && `${nearest.ecu.name}: `) + text);
    this.stepped = nearest.index;
    if (to - from < this.span / 100 || to - from > this.span) this.fit(from - (to - from), to + (to - from));
    else if (from < this.from || to > this.to) this.show((from + to - this.span) / 2, this.span);
  }

  followControls() {
    const actions = [
      ['zoom-in', ['+', '=', 'w'], () => this.zoom(0.5)],
      ['zoom-out', ['-', 's'], () => this.zoom(2)],
      ['whole', ['0'], () => this.show(0, this.end)],
      ['previous', ['p'], () => this.step(-1)],
      ['next', ['n'], () => this.step(1)],
      ['follow', ['f'], () => this.show(this.end, this.span)],
      [null, ['a', 'arrowleft'], () => this.pan(-0.2)],
      [null, ['d', 'arrowright'], () => this.pan(0.2)],
      [null, ['escape'], () => { this.ruler = null; this.choose(null, ''); }],
    ];
    actions.forEach(([id, , action]) => id && byId(id).addEventListener('click', action));
    addEventListener('keydown', event => {
      const action = actions.find(([, keys]) => keys.includes(event.key.toLowerCase()));
      if (!action || event.target.matches('input, select') || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      byId('tip').hidden = true;
      action[2]();
    });
    const overview = byId('overview');
    overview.onpointerdown = overview.onpointermove = event => {
      if (event.type === 'pointerdown') overview.setPointerCapture(event.pointerId);
      if (!overview.hasPointerCapture(event.pointerId)) return;
      const {left, width} = overview.getBoundingClientRect();
      this.show((event.clientX - left) / width * this.end - this.span / 2, this.span);
    };
    new ResizeObserver(() => this.redraw()).observe(byId('axis'));
    addEventListener('hashchange', () => this.readAddress());
  }

  /** A panel has a `surface` as wide as the axis, and can `describe` what is at a time and a height. */
  followPointer(panel) {
    const {surface} = panel;
    const tip = byId('tip');
    const isOnPlot = event => event.clientX - surface.getBoundingClientRect().left >= GUTTER;
    const under = event => (isOnPlot(event) ? panel.describe(this.timeAt(event), event.clientY - surface.getBoundingClientRect().top) : null);
    let drag = null;
    surface.addEventListener('wheel', event => {
      if (!isOnPlot(event)) return;
      event.preventDefault();
      tip.hidden = true;
      const scale = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
      if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) this.pan(scale * (event.deltaX || event.deltaY) / this.axis.width);
      else this.zoom(2 ** (scale * event.deltaY / 150), this.timeAt(event));
    }, {passive: false});
    surface.onpointerdown = event => {
      if (event.button !== 0 || !isOnPlot(event)) return;
      surface.setPointerCapture(event.pointerId);
      drag = {x: event.clientX, from: this.from, time: this.timeAt(event), measures: event.shiftKey, moved: false};
    };
    surface.onpointermove = event => {
      const found = !drag && under(event);
      tip.hidden = !found;
      if (found) {
        tip.textContent = found.text;
        tip.style.left = '0';
        tip.style.left = `${clamp(event.clientX + 14, 0, innerWidth - tip.offsetWidth - 20)}px`;
        tip.style.top = `${clamp(event.clientY + 18, 0, innerHeight - tip.offsetHeight - 4)}px`;
      }
      this.pointer = isOnPlot(event) ? event : null;
      this.readOut();
      if (!drag || !(drag.moved ||= Math.abs(event.clientX - drag.x) > 3)) return;
      if (drag.measures) this.measure(drag.time, clamp(this.timeAt(event), this.from, this.to));
      else this.show(drag.from - (event.clientX - drag.x) / this.axis.width * this.span, this.span);
    };
    surface.onpointerup = event => {
      if (drag && !drag.moved) {
        const found = under(event);
        this.ruler = null;
        if (found?.mark) this.revealResult(found.mark.owner, found.mark, found.text);
        else this.choose(this.timeAt(event), found?.text ?? '');
      }
      drag = null;
    };
    surface.onpointercancel = () => { drag = null; };
    surface.onpointerleave = () => {
      tip.hidden = true;
      this.pointer = null;
      this.readOut();
    };
    surface.ondblclick = event => {
      const found = under(event);
      if (found && found.to > found.from) this.fit(found.from, found.to);
    };
  }

  measure(one, other) {
    const [from, to] = this.ruler = [Math.min(one, other), Math.max(one, other)];
    const rate = to > from ? `, or ${formatValue(1e12 / (to - from))} Hz` : '';
    this.choose(null, lines(`${formatMoment(from)} to ${formatMoment(to)}: ${formatDuration(to - from)}${rate}`, ...this.signals.measure(from, to)));
  }
}
