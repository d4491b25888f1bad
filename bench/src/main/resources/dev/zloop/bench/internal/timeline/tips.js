// What lies under the pointer, as {from, to, text}.

const REACH_PIXELS = 4;
const OUTCOMES = ['', 'abandoned by a reset or a machine exception', 'still active where the timeline ends', 'its end is left out'];
const lines = (...all) => all.filter(Boolean).join('\n');
const figure = (name, value) => name.padEnd(10) + value;

function describeRun(ecu, run) {
  const {runs} = ecu;
  const chain = [];
  for (let outer = runs.outer[run]; outer !== NONE; outer = runs.outer[outer]) chain.unshift(ecu.laneOf(outer).name);
  const [from, to] = [runs.requested[run], runs.ended[run]];
  const soFar = runs.outcome[run] === COMPLETED ? '' : ' so far';
  const partly = ecu.gaps.some(gap => runs.entered[run] < gap.to && to > gap.to);
  const text = lines(
    `${ecu.laneOf(run).name} at ${ecu.place(runs.address[run])}, IPL ${runs.level[run]}`,
    figure('inside', ['main', ...chain].join(' > ')),
    figure('request', formatMoment(from)),
    figure('latency', formatDuration(runs.started[run] - from)),
    figure('response', formatDuration(to - from) + soFar),
    !partly && figure('own', formatDuration(runs.own[run]) + soFar),
    figure('total', formatDuration(to - runs.entered[run]) + soFar),
    runs.stack[run] !== NONE && figure('stack', `${runs.stack[run]} bytes at its start`),
    OUTCOMES[runs.outcome[run]]);
  return {from, to, text};
}

function describeMasked(ecu, value) {
  return value < 0
    ? lines(figure('from', ecu.place(-1 - value)), 'still set where the timeline stops')
    : lines(figure('from', ecu.place(Math.floor(value / ADDRESSES))), figure('to', ecu.place(value % ADDRESSES)));
}

function describe(chart, row, time, y) {
  const {ecu} = chart;
  const {lane} = row;
  const reach = REACH_PIXELS * chart.pixel;
  const find = (spans, words, within = reach) => {
    const at = spans.near(time, within);
    if (at < 0) return null;
    const [from, to] = [spans.start[at], spans.end[at]];
    const said = words(spans.value[at], `${formatDuration(to - from)} from ${formatMoment(from)}`, from);
    return typeof said === 'string' ? {from, to, text: said} : said;
  };
  const run = (spans, within) => find(spans, value => describeRun(ecu, value), within);
  const worstWait = () => {
    const {waiting} = lane;
    const length = at => waiting.end[at] - waiting.start[at];
    let worst = waiting.near(time, reach);
    if (worst < 0) return null;
    for (let at = waiting.search(waiting.end, time - reach); at < waiting.length && waiting.start[at] <= time + reach; at++) {
      if (length(at) > length(worst)) worst = at;
    }
    return describeRun(ecu, waiting.value[worst]);
  };
  const above = () => find(lane.lost, (count, _, at) => `${formatCount(count)} lost by ${formatMoment(at)}: the flag was still set`)
    ?? find(lane.unserved, (withdrawn, stretch) => `${withdrawn ? 'withdrawn after' : 'still waiting at the end, after'} ${stretch}`)
    ?? worstWait();
  const bar = () => run(lane.running, 0) ?? run(lane.preempted, 0) ?? run(lane.running);
  switch (row.kind) {
    case 'handler': return y - row.top < 16 ? above() ?? bar() : bar() ?? above();
    case 'main': return find(lane.running, (_, stretch) => `outside all handlers for ${stretch}`);
    case 'sleep': return find(ecu.sleep, (mode, stretch) => `asleep in ${SLEEPS[mode]} for ${stretch}`);
    case 'masked': return find(ecu.masked, (value, stretch) => lines(`I set for ${stretch}`, describeMasked(ecu, value)));
    case 'levels': return find(ecu.levels, (level, stretch) => `IPL ${level} for ${stretch}`);
    default: return chart.markAt(ecu.marks, time) ?? find(ecu.resets, (value, stretch, at) => `the CPU left reset at ${formatMoment(at)}`);
  }
}
