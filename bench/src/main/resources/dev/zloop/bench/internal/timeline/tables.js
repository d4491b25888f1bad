// The parts below the timeline, made from the JSON report.

const HISTOGRAM_BARS = 24;
// A run that ends as asked needs no row, and warnings have a table of their own.
const resultsOf = report => (report.results ?? []).filter(each => each.status !== 'warning' && !(each.id === 'run' && each.passed));
const claimOf = ({name, expected}) => name.endsWith(expected) ? name : `${name}: ${expected}`;
const findingsOf = report => (report.findings ?? []).filter(finding => finding.kind !== 'check');
const sourceOf = ({file, line} = {}) => line ? ` in ${file.split('/').at(-1)}:${line}` : '';
const callsOf = frames => frames.length < 2 ? sourceOf(frames[0]) : `: ${frames.map(each => `${each.function ?? '?'}${sourceOf(each)}`).join(' < ')}`;
const resultText = ({passed, name, expected, actual}) =>
  lines(`${passed ? 'passed' : 'failed'}${name === expected ? '' : `: ${name}`}`, ...expected ? [figure('expected', expected)] : [], figure('actual', actual));

function table(className, headings, rows) {
  const row = (tag, cells) => element('tr', '', ...cells.map(cell => element(tag, '', cell)));
  return element('div', 'scroll', element('table', className, row('th', headings), ...rows.map(cells => row('td', cells))));
}

/** The sections of one ECU, or those of the bench as a whole. */
class Sections {
  constructor(view, ecu, report, prefix) {
    Object.assign(this, {view, ecu, report, prefix});
  }

  heading(text) {
    return element('h2', '', this.prefix + text);
  }

  link(label, time, text, length, result) {
    const button = element('button', 'moment', label);
    button.title = `Show ${formatMoment(time)} on the timeline`;
    button.onclick = () => (result
      ? this.view.revealResult(this.ecu, result, this.prefix + text)
      : this.view.reveal(this.ecu, time, this.prefix + text, length));
    return button;
  }

  named(name) {
    const swatch = element('i', 'swatch');
    swatch.style.background = this.colour(name);
    return element('span', '', swatch, name);
  }

  colour(name) {
    return this.ecu.order.find(lane => lane.name === name).colour;
  }

  results(own) {
    const rows = own.sort((a, b) => a.passed - b.passed).map(each => {
      const word = each.passed ? 'passed' : 'failed';
      return [element('span', `badge ${word}`, word), this.link(formatMoment(each.time_ps), each.time_ps, resultText(each), 0, each),
        claimOf(each), each.expected ? each.actual : element('pre', '', each.actual), element('span', 'aside', each.origin)];
    });
    return rows.length ? [this.heading('Checks and expectations'), table('verdicts', ['', 'at', 'expected', 'actual', 'from'], rows)] : [];
  }

  findings() {
    const rows = findingsOf(this.report).map(({kind, identity, message, time_ps: time}) => [
      element('span', kind === 'observed_race' ? 'badge failed' : 'badge', kind.replace('_', ' ')),
      this.link(formatMoment(time), time, message), element('pre', '', message), element('span', 'aside', identity)]);
    const {suppressed, findings_cut_at: most} = this.report.interrupts;
    return [
      ...rows.length + suppressed.length ? [this.heading('Findings')] : [],
      ...most ? [element('p', 'cut', `Only the first ${most} warnings and races are shown, here and on the timeline. The run had more.`)] : [],
      ...rows.length ? [table('findings', ['', 'at', 'what', 'identity'], rows)] : [],
      ...suppressed.length ? [element('p', 'aside', `Suppressed: ${suppressed.join(', ')}`)] : []];
  }

  measurements() {
    const {vectors, from_ps: from, to_ps: to} = this.report.interrupts;
    const rows = this.ecu.order.filter(({name}) => Object.hasOwn(vectors, name)).map(({name}) => {
      const each = vectors[name];
      const plain = time => (time === undefined ? '\u2013' : formatDuration(time));
      const worst = (spread, what) => (spread
        ? this.link(plain(spread.max_ps), spread.max_at_ps, `${name}: the longest ${what}, ${plain(spread.max_ps)}, ends here`, spread.max_ps)
        : plain());
      return [this.named(name), each.level ?? plain(), formatCount(each.count), each.lost === undefined ? '?' : formatCount(each.lost),
        plain(each.latency?.min_ps), plain(each.latency?.mean_ps), worst(each.latency, 'latency'), worst(each.response, 'response time'),
        worst(each.own, 'own time'), worst(each.total, 'total time'), `${(100 * each.share).toFixed(2)}%`,
        Object.entries(each.preempted).map(([victim, count]) => `${victim} \u00d7${formatCount(count)}`).join(', ')];
    });
    const headings = ['vector', 'level', 'count', 'lost', 'latency min', 'mean', 'max', 'response max', 'own max', 'total max', 'CPU', 'pre-empted'];
    return [this.heading(`Interrupts from ${formatDuration(from)} to ${formatDuration(to)}`),
      rows.length ? table('figures', headings, rows) : element('p', '', 'No interrupt was requested.'), ...this.extremes()];
  }

  extremes() {
    const {deepest, stacks, longest_masked: masked} = this.report.interrupts;
    const chain = names => ['main', ...names].join(' > ');
    const line = (name, value, rest, time, length) =>
      element('p', '', `${name}: `, this.link(value, time, `${name}: ${value}${rest}`, length), rest);
    return [
      deepest.depth > 0 && line('Deepest nesting', String(deepest.depth), `, in ${chain(deepest.chain)}`, deepest.time_ps),
      ...stacks.map(stack => line('Stack', `${stack.bytes} bytes`, `, in ${chain(stack.chain)}, at ${stack.at}${callsOf(stack.call_stack)}`, stack.time_ps)),
      masked && line('Longest with I set', formatDuration(masked.duration_ps),
        `, from ${masked.from}${sourceOf(masked.from_source)}${masked.to ? ` to ${masked.to}${sourceOf(masked.to_source)}` : ', never cleared'}`, masked.time_ps, masked.duration_ps),
    ].filter(Boolean);
  }

  histograms() {
    const {vectors} = this.report.interrupts;
    const figures = this.ecu.order.filter(({name}) => vectors[name]?.latency).map(({name}) => this.histogram(name, vectors[name]));
    return figures.length ? [this.heading('Latency'), element('div', 'histograms', ...figures),
      element('p', 'aside', 'Both scales are logarithmic, so that one late run shows beside a million.')] : [];
  }

  /** The report's buckets are eight to each doubling. Empty ones are filled in, and a few added around. */
  histogram(name, {latency, latency_histogram: buckets}) {
    const widthAt = time => 1e3 * 2 ** Math.max(0, Math.floor(Math.log2(Math.max(1, time / 1e3))) - 3);
    const counts = new Map(buckets.map(bucket => [bucket.from_ps, bucket.count]));
    const edges = [buckets[0].from_ps];
    const extend = () => edges.push(edges.at(-1) + widthAt(edges.at(-1)));
    while (edges.at(-1) < buckets.at(-1).to_ps) extend();
    while (edges.length <= HISTOGRAM_BARS) {
      extend();
      if (edges[0] > 0) edges.unshift(edges[0] - widthAt(edges[0] - 1e3));
    }
    // The middle label needs an edge in the middle.
    if (edges.length % 2 === 0) extend();
    const most = Math.max(...counts.values());
    const bars = edges.slice(0, -1).map((edge, index) => {
      const count = counts.get(edge) ?? 0;
      const bar = element('div', '');
      bar.style.height = `${100 * Math.log1p(count) / Math.log1p(most)}%`;
      bar.style.background = this.colour(name);
      bar.title = `${formatCount(count)} from ${formatDuration(edge)} to ${formatDuration(edges[index + 1])}`;
      return bar;
    });
    const worst = formatDuration(latency.max_ps);
    const scale = [edges[0], edges[edges.length >> 1], edges.at(-1)].map(edge => element('span', '', formatDuration(edge)));
    return element('figure', '',
      element('figcaption', '', this.named(name), ', at worst ',
        this.link(worst, latency.max_at_ps, `${name}: the longest latency, ${worst}, ends here`, latency.max_ps),
        element('span', 'aside', ` \u00b7 tallest bar ${formatCount(most)}`)),
      element('div', 'bars', ...bars), element('div', 'scale aside', ...scale));
  }
}

