// What a saved page and a live one have in common.

const prefixOf = ecu => ecu.name && `${ecu.name}: `;

function showTitle(title) {
  document.title = `${title} \u2013 zloop`;
  byId('title').textContent = title;
}

function showBadge(look, words) {
  byId('verdict').className = `badge ${look}`;
  byId('verdict').textContent = words;
}

/** Shows a report, or as much of one as a run has so far: its marks, its tables and its messages. */
function showReport(view, report) {
  const {ecus} = view;
  const results = view.signals.results = resultsOf(report);
  const resultsFor = name => results.filter(each => each.ecu === name);
  for (const ecu of ecus) {
    ecu.arrange(ecu.name ? report.ecus[ecu.name] : report);
    // What the bench as a whole has failed is marked on its first ECU.
    const failed = results.filter(each => !each.passed && (each.ecu === ecu.name || (each.ecu === '' && ecu === ecus[0])));
    ecu.marks = [...findingsOf(ecu.report), ...failed.map(each => ({...each, kind: 'check', message: resultText(each)}))]
      .map(mark => ({...mark, owner: ecu}));
  }
  const sections = ecus.map(ecu => new Sections(view, ecu, ecu.report, prefixOf(ecu)));
  byId('details').replaceChildren(
    ...report.ecus ? new Sections(view, ecus[0], report, '').results(resultsFor('')) : [],
    ...sections.flatMap(each => [...each.results(resultsFor(each.ecu.name)), ...each.findings()]),
    ...sections.flatMap(each => [...each.measurements(), ...each.histograms()]),
    ...report.messages?.length ? [element('h2', '', 'Messages'), element('pre', '', report.messages.join('\n'))] : []);

  const gaps = ecus.flatMap(ecu => ecu.gaps.slice(-3).map(({from, to}) => `${prefixOf(ecu)}${formatDuration(from)} to ${formatDuration(to)}`));
  byId('gaps').hidden = gaps.length === 0;
  byId('gaps').textContent = `The run has too many events, so the timeline leaves out ${gaps.join(', ')}. The figures below take that time in.`;
}

function showVerdict(report) {
  const checks = resultsOf(report).filter(each => each.id !== 'run');
  const failures = checks.filter(each => !each.passed).length;
  showBadge(...failures ? ['failed', `${failures} of ${checks.length} failed`]
    : report.stop === 'interrupted' ? ['', 'interrupted']
      : report.exit_status ? ['failed', 'failed']
        : checks.length ? ['passed', `${checks.length} of ${checks.length} passed`] : ['', 'no checks']);
  byId('ending').textContent = report.explanation;
}
