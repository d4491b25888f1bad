// A saved page, which holds its run.

async function inflate(base64) {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  const stream = new Response(packed).body.pipeThrough(new DecompressionStream('deflate'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

async function readEcus(run) {
  const ecus = run.ecus.map(each => new Ecu(each.name));
  ecus.forEach((ecu, index) => ecu.learn(run.ecus[index]));
  const blocks = [...document.querySelectorAll('script[data-ecu]')];
  const contents = blocks.map(block => inflate(block.textContent));
  for (const [index, block] of blocks.entries()) {
    byId('ending').textContent = `Loading: ${Math.round(100 * index / blocks.length)}%`;
    ecus[block.dataset.ecu].read(await contents.shift());
    block.remove();
  }
  return ecus;
}

async function start() {
  const run = JSON.parse(byId('run').textContent);
  showTitle(run.title);
  const ecus = await readEcus(run);
  const view = new View();
  view.setEcus(ecus);
  if (run.signals) view.signals.learn(run.signals);
  for (const block of document.querySelectorAll('script[data-signals]')) {
    view.signals.read(await inflate(block.textContent));
    block.remove();
  }
  showReport(view, run.report);
  showVerdict(run.report);
  view.refresh();
  view.readAddress();
  view.draw();
  if (run.signals) view.signals.list();
  return view;
}

/** Resolves to the view once the page is drawn. */
const ready = start();
ready.catch(error => { byId('ending').textContent = `This page cannot be shown: ${error.message}`; });
