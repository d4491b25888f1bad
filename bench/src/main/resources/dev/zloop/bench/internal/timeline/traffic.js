// Reads what Lane.java writes, and shows it.

const MAX_LINE = 64;
const MAX_LISTED = 200;
const ESCAPES = new Map([['\n', '\\n'], ['\r', '\\r'], ['\t', '\\t'], ['\\', '\\\\']]);
const hexOf = character => character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0');
const printable = text => (text.length > 1 ? text : ESCAPES.get(text) ?? (/[ -~]/.test(text) ? text : `\\x${hexOf(text)}`));

/** The frames of a bus, or the characters of one direction of a UART. */
class Line {
  constructor({name, text}) {
    Object.assign(this, {name, isText: text, items: new Spans(Uint8Array), errors: new Spans(), texts: [], gaps: []});
    // Characters that follow each other closely make one message, whose value is the first of them.
    this.messages = text ? new Spans() : this.items;
  }

  read(input) {
    const {items} = this;
    for (let left = input.next(), time = 0; left > 0; left--) {
      const skipped = input.next();
      time += input.signed();
      const before = items.length ? items.end[items.length - 1] : 0;
      const [length, isError, text] = [input.next(), input.next(), input.text()];
      const [start, end] = [Math.max(time, before), Math.max(time + length, before)];
      if (skipped) this.gaps.push({from: before, to: start, count: skipped});
      if (isError) this.errors.add(start, end, 0);
      if (this.isText) this.join(start, end, skipped || start - before > 4 * length || text.length > 1);
      items.add(start, end, isError);
      this.texts.push(text);
    }
  }

  join(start, end, isApart) {
    const {messages, items} = this;
    const last = messages.length - 1;
    if (last < 0 || isApart || this.texts.at(-1) === '\n' || items.length - messages.value[last] >= MAX_LINE) messages.add(start, end, items.length);
    else messages.end[last] = end;
  }

  /** Bytes that are mostly not text are given in hexadecimal. */
  textOf(message) {
    if (!this.isText) return this.texts[message];
    const {value, length} = this.messages;
    const characters = this.texts.slice(value[message], message + 1 < length ? value[message + 1] : undefined);
    const isBinary = characters.filter(each => /[^ -~\r\n\t]/.test(each)).length > characters.length / 4;
    return isBinary ? characters.map(each => (each.length > 1 ? each : hexOf(each))).join(' ') : characters.map(printable).join('');
  }

  describe(message) {
    const [from, to] = [this.messages.start[message], this.messages.end[message]];
    return {from, to, text: lines(`${this.name}: ${this.textOf(message)}`, `${formatDuration(to - from)} from ${formatMoment(from)}`)};
  }
}

/** Draws a row for each line. */
class TrafficChart extends Strip {
  arrange(all) {
    this.setRows(all.map(line => ({line, height: 30})));
  }

  drawNames() {
    for (const {line, top, height} of this.rows) {
      this.fill(INK.grid, 0, top, GUTTER + this.plot, 1);
      this.write(INK.text, line.name, 12, top + height / 2 + 1, GUTTER - 24);
    }
  }

  drawRows() {
    for (const {line, top, height} of this.rows) {
      const {items, messages} = line;
      const isClose = line.isText && items.end[0] - items.start[0] > 26 * this.pixel;
      const spans = isClose ? items : messages;
      const [bar, tall] = [top + 6, height - 11];
      line.gaps.forEach(({from, to, count}) => this.leftOut(from, to, top + 1, height - 1, `${formatCount(count)} left out`));
      this.visit(spans, row => {
        const [start, end] = [spans.start[row], spans.end[row]];
        const text = () => (isClose ? printable(line.texts[row]) : line.textOf(row));
        const isWide = end - start > 20 * this.pixel;
        const isError = !line.isText && items.value[row];
        this.box(start, end, isError ? INK.alarm : '#0f8fae', bar, tall);
        if (isWide) this.box(start + this.pixel, end - this.pixel, isError ? '#fde0e0' : '#dcf1f6', bar + 1, tall - 2);
        if (isWide && this.label(start, end, bar + 10, INK.text, () => shortenings(text()))) return;
        // The text of a narrow one stands in the quiet time after it, unless it would seem to be that of a whole burst.
        if (row > 0 && start - spans.end[row - 1] < 3 * this.pixel) return;
        const next = Math.min(row + 1 < spans.length ? spans.start[row + 1] : Infinity, line.gaps.find(gap => gap.from >= end)?.from ?? Infinity);
        this.label(end, next, bar + 10, INK.text, () => shortenings(text()));
      }, (column, first) => this.box(spans.start[first], spans.start[first], '#0f8fae', bar, tall));
      this.each(line.errors, (start, end) => this.box(start, end, INK.alarm, ...end - start > 20 * this.pixel ? [bar - 3, 3] : [bar - 3, tall + 3]));
    }
  }

  describe(time, y) {
    const line = this.rowAt(y)?.line;
    const message = line ? line.messages.near(time, REACH_PIXELS * this.pixel) : -1;
    return message < 0 ? null : line.describe(message);
  }
}

/** A text, without its sender, cut ever shorter, and last a frame's identifier alone. */
function shortenings(text) {
  const brief = text.replace(/^(\w+#.*) from .*/, '$1');
  const cuts = [48, 32, 20, 12].filter(length => length < brief.length).map(length => `${brief.slice(0, length)}\u2026`);
  return [text, brief, ...cuts, .../^\w+(?=#)|^0x\w+/.exec(text) ?? []];
}

/** Lists the traffic in the stretch on show: its start, or its end while the view follows a live run. */
function listTraffic(all, view) {
  const latest = view.isLive && view.followed > 0;
  let total = 0;
  const found = all.flatMap(line => {
    const {messages} = line;
    const first = messages.search(messages.end, view.from);
    const count = Math.max(0, messages.search(messages.start, view.to) - first);
    const shown = Math.min(count, MAX_LISTED);
    total += count;
    return Array.from({length: shown}, (_, index) => first + index + (latest ? count - shown : 0))
      .map(row => ({line, row, time: messages.start[row]}));
  }).sort((a, b) => (latest ? b.time - a.time : a.time - b.time)).slice(0, MAX_LISTED);
  const rows = found.map(({line, row, time}) => {
    const {from, to, text} = line.describe(row);
    const link = element('button', 'moment', formatMoment(time));
    link.onclick = () => {
      view.choose(from, text);
      view.fit(from - (to - from), to + (to - from));
      view.scrollTo(view.signals.traffic);
    };
    return [link, line.name, element('pre', !line.isText && line.items.value[row] ? 'error' : '', line.textOf(row))];
  });
  const [, note, place] = byId('traffic').children;
  note.textContent = `${total > rows.length ? `The ${latest ? 'latest' : 'first'} ${rows.length} of ` : ''}${formatCount(total)} in the stretch on show.`;
  place.replaceChildren(table('', ['at', 'on', 'what'], rows));
}
