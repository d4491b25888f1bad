// The page of a run that goes on. It asks LiveView.java for what is new, again and again.

const FOLLOWED = 10e12;
const REPORT_MILLIS = 1000;
const LATE_MILLIS = 50;
const RESTS = 5;
const MAX_REST_MILLIS = 600;

const MAX_CHANGES = 250_000;
const KEPT_INTERVALS = 4000;

/** Past these, the page lets go of what it has gathered, and takes the run's own bounded copy. */
const MAX_ROWS = {signals: 10e6, events: 3e6};

class Live {
  constructor(view) {
    Object.assign(this, {view, position: {signals: '', events: ''}, reported: -Infinity, state: '', speeds: []});
    this.query = {token: new URLSearchParams(location.search).get('token'), page: Math.random()};
    Object.assign(view, {isLive: true, followed: FOLLOWED});
    byId('pause').onclick = () => this.post(this.state === 'paused' ? 'resume' : 'pause', {});
    addEventListener('keydown', event => {
      if (event.key !== ' ' || event.target.matches('input, select, button, summary') || byId('pause').hidden) return;
      event.preventDefault();
      byId('pause').click();
    });
  }

  address(path, parameters) {
    return `${path}?${new URLSearchParams({...this.query, ...parameters})}`;
  }

  /** Resolves to why it was refused, or to nothing. */
  async post(path, fields) {
    try {
      const reply = await fetch(this.address(path), {method: 'POST', body: new URLSearchParams(fields)});
      return reply.ok ? '' : await reply.text();
    } catch {
      return 'zloop does not answer';
    }
  }

  /** The server holds each request back until an update is due. */
  async poll() {
    const wantsReport = !this.position.events || this.state === 'paused' || performance.now() - this.reported > REPORT_MILLIS;
    const reply = await fetch(this.address('update', {...this.position, ...wantsReport && {report: 1}}));
    if (reply.status === 204) {
      showBadge('', 'waiting');
      byId('ending').textContent = 'The run is waiting for a model or for input.';
    } else if (reply.ok) {
      this.take(new Uint8Array(await reply.arrayBuffer()));
    } else {
      throw new Error(await reply.text());
    }
  }

  take(bytes) {
    const {view} = this;
    let at = bytes.indexOf(0) + 1;
    const update = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at - 1)));
    const blocks = update.lengths.map(length => bytes.subarray(at, at += length));
    showTitle(update.title);
    if (!this.position.signals) view.signals.clear();
    if (!this.position.events) view.setEcus(update.ecus.map(ecu => new Ecu(ecu.name)));
    view.signals.learn(update.signals);
    view.signals.read(blocks.shift());
    view.ecus.forEach((ecu, index) => {
      ecu.learn(update.ecus[index]);
      blocks.splice(0, update.ecus[index].blocks).forEach(block => ecu.read(block));
      if (update.state !== 'ended') ecu.reach(update.ecus[index].now);
    });
    if (update.report) this.takeReport(update);
    else view.ecus.forEach(ecu => ecu.arrange(ecu.report));
    view.refresh();
    this.controls ??= new Controls(update.controls, (path, fields) => this.post(path, fields));
    this.controls.update(update.inputs, view.end);
    this.position = update.position;
    this.showState(update);
    this.limitMemory();
  }

  takeReport({report, state, ecus}) {
    // Tables that were made anew would lose what the user has selected in them.
    const key = `${state} ${ecus[0].now}`;
    if (key !== this.reportKey || !this.position.events) showReport(this.view, report);
    Object.assign(this, {report, reportKey: key, reported: performance.now()});
  }

  showState({state, replay, lag_ns: lag}) {
    this.state = state;
    byId('pause').hidden = false;
    byId('pause').textContent = state === 'paused' ? 'Resume' : 'Pause';
    if (state === 'ended') {
      this.stop();
      showVerdict(this.report);
      return;
    }
    const failures = resultsOf(this.report).filter(each => !each.passed).length;
    showBadge(failures ? 'failed' : state === 'paused' ? '' : 'live', failures ? `${state}, ${failures} failed` : state);
    byId('ending').textContent = replay ? 'A replay: all input comes from the recording.' : '';
    this.speeds = state === 'paused' ? [] : [...this.speeds.slice(-20), [performance.now(), this.view.end]];
    const [wall, simulated] = [0, 1].map(column => this.speeds.at(-1)?.[column] - this.speeds[0]?.[column]);
    const speed = wall > 500 ? `${+(simulated / 1e9 / wall).toPrecision(2)}\u00d7 real time` : '';
    const behind = lag !== undefined && state !== 'paused' && `lag ${lag < 1e9 ? `${(lag / 1e6).toFixed(1)} ms` : `${(lag / 1e9).toFixed(1)} s`}`;
    byId('pace').value = [formatDuration(this.view.end), speed, behind].filter(Boolean).join(' \u00b7 ');
    byId('pace').className = behind && lag / 1e6 > LATE_MILLIS ? 'late' : '';
  }

  /** A user who is looking at the past keeps it for longer. */
  limitMemory() {
    const {signals, ecus, followed} = this.view;
    signals.traces.forEach(trace => trace.length > MAX_CHANGES && trace.thin(KEPT_INTERVALS));
    const total = (all, rows) => all.reduce((sum, each) => sum + rows(each), 0);
    const rows = {
      signals: total(signals.traces, trace => trace.length) + total(signals.lines, line => 10 * line.items.length),
      events: total(ecus, ecu => ecu.runs.length + ecu.masked.length + ecu.sleep.length),
    };
    for (const kind of Object.keys(rows)) {
      if (rows[kind] > MAX_ROWS[kind] * (followed ? 1 : 2)) this.position[kind] = '';
    }
  }

  stop() {
    this.view.isLive = false;
    this.view.redraw();
    byId('inputs').disabled = byId('pause').hidden = byId('pace').hidden = true;
  }

  async follow(whenShown) {
    try {
      while (this.state !== 'ended') {
        await this.poll();
        if (this.state) whenShown();
        // Drawing must leave most of a shared processor to the run. A hidden page draws nothing, and its timers are slow.
        if (!document.hidden) await new Promise(done => setTimeout(done, Math.min(MAX_REST_MILLIS, RESTS * this.view.drawMillis)));
      }
    } catch (error) {
      this.stop();
      showBadge('', 'disconnected');
      byId('ending').textContent = `The page has lost its run: ${error.message}`;
      whenShown();
    }
  }
}

/** Resolves to the view once the page is drawn. */
const ready = new Promise(resolve => {
  const view = new View();
  new Live(view).follow(() => resolve(view));
}).then(view => {
  view.draw();
  return view;
});
