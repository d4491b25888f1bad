package dev.zloop.bench.internal.timeline;

import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.report.InterruptJson;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.run.CheckResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The end of a chip's timeline, kept in case a test fails. A checkpoint takes it in. */
public final class KeptTimeline {
  private static final int KEPT = 10_000;

  private final transient Chip chip;
  private final transient Recorder recorder;
  private final Tail tail = new Tail(KEPT);
  private boolean isCut;

  private KeptTimeline(Chip chip) {
    this.chip = chip;
    recorder = Recorder.of(chip);
    recorder.addReader(event -> isCut |= tail.add(event));
  }

  public static KeptTimeline of(Chip chip) {
    return chip.extension(KeptTimeline.class, KeptTimeline::new);
  }

  /** Ends the timeline and writes it in both forms, with why the test failed. */
  public void write(
      Path pageName, Path traceName, String title, String cause, List<CheckResult> failed) {
    recorder.finish();
    List<Finding> findings = new ArrayList<>(recorder.findings());
    failed.forEach(result -> findings.add(Finding.of(result)));
    Map<String, Object> report =
        Map.of(
            "explanation",
            cause,
            "exit_status",
            ExitStatus.FIRMWARE_FAILED.code(),
            "interrupts",
            InterruptJson.of(InterruptMonitor.of(chip)),
            "checks",
            failed.stream().map(each -> InterruptJson.check("", "", each)).toList(),
            "results",
            failed.stream().map(ResultJson::of).toList(),
            "findings",
            findings.stream().map(InterruptJson::finding).toList());
    try (var pageFile = new OutputFile(pageName);
        var traceFile = new OutputFile(traceName)) {
      var page = new Page(pageFile, Page.MAX_EVENTS);
      replay(page.addEcu("", recorder.names()));
      page.finish(title, report, null);
      pageFile.commit();
      var trace = new PerfettoFile(traceFile);
      var tracks = new PerfettoTracks(trace, chip.part().toString(), recorder.names());
      replay(tracks);
      findings.forEach(tracks::add);
      trace.flush();
      traceFile.commit();
    }
  }

  private void replay(Consumer<Event> reader) {
    if (isCut) {
      tail.replayAfterGap(0, reader);
    } else {
      tail.replay(reader);
    }
  }
}
