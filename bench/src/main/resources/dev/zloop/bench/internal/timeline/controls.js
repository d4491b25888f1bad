const MAX_UNASKED_CONTROLS = 12;
const LINE_ENDS = {'CR LF': '\r\n', CR: '\r', LF: '\n', 'no end': ''};
const make = (tag, properties, ...children) => Object.assign(element(tag, '', ...children), properties);

/** One input, as Control.java describes it. */
class Control {
  constructor(facts, panel) {
    Object.assign(this, facts, {panel, card: null, ownUntil: -1, show: () => {}});
  }

  build() {
    const parts = {pin: () => this.levels(['0', '1', 'z']), level: () => this.levels(['0', '1']), text: () => this.text(), reset: () => this.button()};
    this.card = element('div', 'control', element('span', '', this.label), ...(parts[this.kind] ?? (() => this.slider()))());
    this.card.dataset.name = this.label;
  }

  /** A slider gives more values than are worth sending, and only its latest matters. */
  set(value) {
    this.show(+value);
    this.panel.send(this, String(value), true);
  }

  /** Shows what the run has, unless the user's own value is still on its way there. */
  update(value, step) {
    if (this.card && step > this.ownUntil && !this.panel.isSending(this)) this.show(value);
  }

  levels(words) {
    const buttons = words.map(word => make('button', {value: word, title: {0: 'low', 1: 'high', z: 'not driven'}[word], onclick: () => this.set(word)}, word));
    this.show = value => buttons.forEach(button => button.setAttribute('aria-pressed', Object.is(+button.value, value)));
    return [element('span', 'levels', ...buttons)];
  }

  slider() {
    const step = this.step ? +this.step.toPrecision(9) : 10 ** Math.floor(Math.log10((this.max - this.min) / 200));
    const slider = make('input', {type: 'range', min: this.min, max: this.max, step, ariaLabel: this.label, oninput: () => this.set(slider.value)});
    const box = make('input', {type: 'number', step: 'any', placeholder: 'not set', ariaLabel: this.label, onchange: () => box.value && this.set(box.value)});
    const names = Object.entries(this.names);
    const list = make('select', {ariaLabel: this.label, onchange: () => list.value && this.set(list.value)},
      make('option', {value: ''}), ...names.map(([name, value]) => make('option', {value}, name)));
    this.show = value => {
      if (Object.is(value, this.shown)) return;
      this.shown = value;
      if (Number.isNaN(value)) {
        [slider.value, box.value, list.value] = [slider.min, '', ''];
        return;
      }
      [slider.min, slider.max] = [Math.min(slider.min, value), Math.max(slider.max, value)];
      slider.value = box.value = list.value = value;
    };
    return [slider, box, ...this.unit ? [element('span', '', this.unit)] : [], ...names.length ? [list] : []];
  }

  text() {
    const end = make('select', {ariaLabel: 'Line end'}, ...Object.keys(LINE_ENDS).map(name => make('option', {}, name)));
    const send = () => {
      this.panel.send(this, box.value + LINE_ENDS[end.value], false);
      box.value = '';
    };
    const box = make('input', {maxLength: 1000, ariaLabel: this.label, onkeydown: event => event.key === 'Enter' && send()});
    return [box, end, make('button', {onclick: send}, 'Send')];
  }

  button() {
    return [make('button', {onclick: () => this.panel.send(this, '', false)}, 'Send')];
  }
}

/** The section with the controls. It sends one change at a time, so that they arrive in order. */
class Controls {
  constructor(described, post) {
    Object.assign(this, {post, queue: [], now: 0, steps: 0, unasked: 0, all: described.map(facts => new Control(facts, this))});
    byId('inputs').hidden = this.all.length === 0;
    this.offer();
  }

  update(states, now) {
    // A paused run takes no input, so only updates with a new time count.
    if (now > this.now) this.steps++;
    this.now = now;
    states.forEach(([value, isShown], index) => {
      const control = this.all[index];
      if (isShown && !control.card && this.unasked++ < MAX_UNASKED_CONTROLS) this.add(control);
      control.update(+value, this.steps);
    });
  }

  add(control) {
    control.build();
    byId('controls').append(control.card);
    this.offer();
  }

  offer() {
    offerMore(byId('more-inputs'), 'Other inputs', this.all.filter(control => !control.card), control => this.add(control));
  }

  isSending(control) {
    return this.queue.some(change => change.control === control);
  }

  async send(control, value, replaces) {
    const {queue} = this;
    if (replaces && queue.length > 1 && queue.at(-1).control === control) queue.pop();
    if (queue.push({control, value}) > 1) return;
    for (; queue.length; queue.shift()) {
      const refusal = await this.post('input', {name: queue[0].control.label, value: queue[0].value});
      byId('refusal').hidden = !refusal;
      byId('refusal').textContent = refusal;
      // The update that is on its way, and the one before the change enters, still have the old value.
      queue[0].control.ownUntil = this.steps + 2;
    }
  }
}
