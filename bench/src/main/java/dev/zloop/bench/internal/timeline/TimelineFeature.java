package dev.zloop.bench.internal.timeline;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bench.internal.timeline.signals.Signals;
import dev.zloop.bus.InputException;
import dev.zloop.ecu.run.RunResult;
import dev.zloop.ecu.run.Stop;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the run of all ECUs as one HTML page, and their interrupts as one trace for Perfetto. */
public final class TimelineFeature implements Hooks {
  private static final Key PERFETTO =
      Key.of("outputs.perfetto", Schema.TEXT, "Write the interrupts as a trace for Perfetto.")
          .flag("FILE.pftrace", "--perfetto");
  private static final Key HTML =
      Key.of("outputs.html", Schema.TEXT, "Write a page with the signals and the interrupts.")
          .flag("FILE.html", "--html");

  /** Only a flag of {@code zloop run} gives this, so that no bench file opens a port unasked. */
  public static final Key LIVE =
      Key.of(
              "live.port",
              Schema.TEXT,
              "Serve the page during the run, in real time and with controls.")
          .flag("[PORT]", "--live");

  public static final List<Key> KEYS = List.of(PERFETTO, HTML, Signals.SHOW, Signals.EVERY);

  private final transient RunningBench bench;
  private final Optional<Path> traceName;
  private final Optional<Path> pageName;
  private final transient Map<Recorder, PerfettoTracks> tracks = new LinkedHashMap<>();
  private final transient @Nullable Signals signals;
  private transient @Nullable PerfettoFile trace;
  private transient @Nullable Page page;
  private transient @Nullable OutputFile pageFile;

  public TimelineFeature(RunningBench bench) {
    this.bench = bench;
    traceName = bench.config().value(PERFETTO).map(bench.files()::writes);
    pageName = bench.config().value(HTML).map(bench.files()::writes);
    signals =
        pageName.isPresent() || bench.config().value(LIVE).isPresent() ? new Signals(bench) : null;
    for (Key key : signals == null ? List.of(Signals.SHOW, Signals.EVERY) : List.<Key>of()) {
      for (String flag : bench.config().arguments(key)) {
        throw InputException.in(flag, "this is for the page, so it needs --html or --live");
      }
    }
  }

  public static boolean isWanted(RunningBench bench) {
    return Stream.of(PERFETTO, HTML, LIVE).anyMatch(key -> bench.config().value(key).isPresent());
  }

  /** Starts an ECU's timeline before its injections watch the CPU, and ends it with the run. */
  public static Hooks ofEachEcu(EcuNode ecu) {
    return isWanted(ecu.bench()) ? new Finisher(Recorder.of(ecu.chip())) : new Hooks() {};
  }

  @Override
  public void open() {

    trace = traceName.map(bench.files()::open).map(PerfettoFile::new).orElse(null);
    pageFile = pageName.map(bench.files()::openReport).orElse(null);
    page = pageFile == null ? null : new Page(pageFile, Page.MAX_EVENTS);
    if (signals != null) {
      signals.start(page == null ? null : page.signalBlocks());
    }
    for (EcuNode ecu : bench.ecus()) {
      if (trace != null) {
        Recorder recorder = Recorder.of(ecu.chip());
        String name = bench.hasNamedEcus() ? ecu.name() : ecu.chip().part().toString();
        var own = new PerfettoTracks(trace, name, recorder.names());
        tracks.put(recorder, own);
        recorder.addReader(own);
      }
      if (page != null) {
        Recorder recorder = Recorder.of(ecu.chip());
        recorder.addReader(page.addEcu(ecu.name(), recorder.names()));
      }
    }
  }

  @Override
  public void conclude(Stop stop) {
    if (signals != null) {
      signals.finish();
    }
  }

  @Override
  public void finish(Stop stop) {
    if (trace != null) {
      tracks.forEach((recorder, own) -> recorder.findings().forEach(own::add));
      trace.flush();
    }
  }

  @Override
  public void publish(RunResult result, Supplier<Map<String, Object>> report) {
    if (page != null && pageFile != null) {
      page.finish(title(), report.get(), signals);
      bench.files().commit(pageFile);
    }
  }

  /** For a bench with {@link #LIVE}, once it is open. */
  public LiveTimeline follow() {
    return new LiveTimeline(bench, title(), Objects.requireNonNull(signals));
  }

  private String title() {
    Config config = bench.config();
    return config
        .benchFile()
        .map(Stream::of)
        .orElseGet(() -> config.values(Config.FIRMWARE).stream().map(Value::path))
        .map(file -> String.valueOf(file.getFileName()))
        .collect(Collectors.joining(", "));
  }

  @Override
  public List<String> notes() {
    return Stream.concat(
            Stream.ofNullable(page).flatMap(each -> each.warning().stream()),
            Stream.ofNullable(signals).flatMap(each -> each.warning().stream()))
        .toList();
  }

  private static final class Finisher implements Hooks {
    private final transient Recorder recorder;

    Finisher(Recorder recorder) {
      this.recorder = recorder;
    }

    @Override
    public void finish(Stop stop) {
      recorder.finish();
    }
  }
}
