async function start() {
  const run = JSON.parse(byId('run').textContent);
  const {report} = run;
  document.title = `${run.title} \u2013 zloop`;
  byId('title').textContent = run.title;
  const ecus = await readEcus(run);
  const results = resultsOf(report);
  const resultsFor = name => results.filter(each => each.ecu === name);
  for (const ecu of ecus) {
    const failed = resultsFor(ecu.name).filter(each => !each.passed);
    ecu.marks = [...findingsOf(ecu.report), ...failed.map(each => ({...each, kind: 'check', message: resultText(each)}))];
  }
  const view = new View(ecus);

  const details = byId('details');
  const prefix = ecu => ecu.name && `${ecu.name}: `;
  const sections = ecus.map(ecu => new Sections(view, ecu, ecu.report, prefix(ecu)));
  if (report.ecus) details.append(...new Sections(view, ecus[0], report, '').results(resultsFor('')));
  sections.forEach(each => details.append(...each.results(resultsFor(each.ecu.name)), ...each.findings()));
  sections.forEach(each => details.append(...each.measurements(), ...each.histograms()));
  if (report.messages?.length) details.append(element('h2', '', 'Messages'), element('pre', '', report.messages.join('\n')));

  const gaps = ecus.flatMap(ecu => ecu.gaps.map(({from, to}) => `${prefix(ecu)}${formatDuration(from)} to ${formatDuration(to)}`));
  byId('gaps').hidden = gaps.length === 0;
  byId('gaps').textContent = `The run has too many events, so the timeline leaves out ${gaps.join(', ')}. The figures below take that time in.`;

  const checks = results.filter(each => each.id !== 'run');
  const failures = checks.filter(each => !each.passed).length;
  const [look, words] = failures ? ['failed', `${failures} of ${checks.length} failed`]
    : report.stop === 'interrupted' ? ['', 'interrupted']
      : report.exit_status ? ['failed', 'failed']
        : checks.length ? ['passed', `${checks.length} of ${checks.length} passed`] : ['', 'no checks'];
  byId('verdict').className = `badge ${look}`;
  byId('verdict').textContent = words;
  byId('ending').textContent = report.explanation;
  return view;
}

/** Resolves to the view once the page is drawn. */
const ready = start();
ready.catch(error => { byId('ending').textContent = `This page cannot be shown: ${error.message}`; });
