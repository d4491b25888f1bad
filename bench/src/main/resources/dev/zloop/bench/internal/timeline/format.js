// Times are picoseconds. Text from the run enters the page only as text nodes, or on a canvas.

const UNITS = [[1e12, 's'], [1e9, 'ms'], [1e6, '\u00b5s'], [1e3, 'ns']];
const unitOf = time => UNITS.find(([size]) => Math.abs(time) >= size) ?? UNITS.at(-1);
const byId = id => document.getElementById(id);
const formatCount = count => count.toLocaleString('en-US');
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

function formatDuration(time) {
  const [size, unit] = unitOf(time);
  return `${(time / size).toFixed(unit === 'ns' ? 0 : 3)} ${unit}`;
}

/** With as many digits as tell apart moments that are `step` from each other. */
function formatMoment(time, step = 1e3, [size, unit] = unitOf(time)) {
  const digits = Math.max(0, Math.ceil(Math.log10(size / step) - 1e-9));
  return `${(time / size).toFixed(digits)} ${unit}`;
}

/** A whole number as it is, and any other to six digits. */
const formatValue = value => String(Number.isInteger(value) ? value : +value.toPrecision(6));

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

const MAX_OFFERED = 300;

/** Fills a fold-out list with a button for each item, by its `label`. */
function offerMore(list, title, items, choose) {
  const [summary, filter, place] = list.children;
  list.hidden = items.length === 0;
  summary.textContent = `${title} (${items.length})`;
  filter.hidden = items.length < 30 && !filter.value;
  filter.oninput = () => {
    const matching = items.filter(item => item.label.toLowerCase().includes(filter.value.toLowerCase()));
    const buttons = matching.slice(0, MAX_OFFERED).map(item => Object.assign(element('button', '', item.label), {onclick: () => choose(item)}));
    place.replaceChildren(...buttons, matching.length > MAX_OFFERED ? '\u2026' : '');
  };
  filter.oninput();
}

