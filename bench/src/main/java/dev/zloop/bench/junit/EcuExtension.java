package dev.zloop.bench.junit;

import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.report.RecentEvents;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bench.internal.timeline.KeptTimeline;
import dev.zloop.ecu.Ecu;
import dev.zloop.ecu.internal.coverage.Coverage;
import dev.zloop.ecu.internal.coverage.CoverageRecorder;
import dev.zloop.ecu.run.CheckResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Gives each test a fresh {@link Ecu} and its {@link Interrupts} as parameters, and writes the
 * trace of a test that fails. Register it in a field with {@code @RegisterExtension}.
 *
 * <p>Traces go below {@code target/zloop}, or the folder in JUnit's configuration parameter {@code
 * zloop.traces}. If the parameter {@code zloop.coverage} names a file, that gets the coverage of
 * all tests together.
 */
public final class EcuExtension implements ParameterResolver, AfterEachCallback {
  private static final String FOLDER_PARAMETER = "zloop.traces";
  private static final String COVERAGE_PARAMETER = "zloop.coverage";
  private static final String SOURCES_PARAMETER = "zloop.sources";
  private static final String DEFAULT_FOLDER = "target/zloop";
  private static final String TEXT = ".txt";
  private static final String PAGE = ".html";
  private static final String PERFETTO = ".pftrace";

  private record Fixture(
      Ecu ecu, RecentEvents events, KeptTimeline timeline, Optional<CoverageRecorder> coverage) {}

  private final Supplier<Ecu> maker;

  /** {@code maker} builds and loads an ECU, once for each test that asks for one. */
  public EcuExtension(Supplier<Ecu> maker) {
    this.maker = maker;
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    Class<?> type = parameter.getParameter().getType();
    return (type == Ecu.class || type == Interrupts.class) && context.getTestMethod().isPresent();
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    Ecu ecu =
        store(context)
            .getOrComputeIfAbsent(Fixture.class, key -> make(context), Fixture.class)
            .ecu();
    return parameter.getParameter().getType() == Ecu.class ? ecu : Interrupts.of(ecu);
  }

  private Fixture make(ExtensionContext context) {
    Ecu ecu = maker.get();
    Optional<Path> file = coverageFile(context);
    file.ifPresent(Coverage.Format::of);
    context
        .getConfigurationParameter(SOURCES_PARAMETER)
        .map(Path::of)
        .ifPresent(folder -> ecu.chip().sources().addFolder(folder));
    return new Fixture(
        ecu,
        new RecentEvents(InterruptMonitor.of(ecu.chip())),
        KeptTimeline.of(ecu.chip()),
        file.map(unused -> new CoverageRecorder(ecu.chip())));
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    Fixture fixture = store(context).remove(Fixture.class, Fixture.class);
    if (fixture == null) {
      return;
    }
    if (fixture.coverage().isPresent()) {
      addCoverage(context, fixture.coverage().get());
    }
    if (context.getExecutionException().isPresent()) {
      keepTrace(context, fixture, context.getExecutionException().get());
      return;
    }
    for (String ending : List.of(TEXT, PAGE, PERFETTO)) {
      Files.deleteIfExists(traceFile(context, ending));
    }
    try {
      Interrupts.of(fixture.ecu()).assertConditions();
    } catch (AssertionError e) {
      keepTrace(context, fixture, e);
      throw e;
    }
  }

  private static Optional<Path> coverageFile(ExtensionContext context) {
    return context
        .getConfigurationParameter(COVERAGE_PARAMETER)
        .map(name -> Path.of(name).toAbsolutePath());
  }

  /**
   * The file is whole after every test, since nothing tells an extension which test is the last.
   */
  private static void addCoverage(ExtensionContext context, CoverageRecorder recorder)
      throws IOException {
    if (!recorder.hasLines()) {
      System.err.println(
          "no coverage from " + context.getDisplayName() + ": its firmware has no source lines");
      return;
    }
    Path path = coverageFile(context).orElseThrow();
    Coverage total =
        context
            .getRoot()
            .getStore(ExtensionContext.Namespace.create(EcuExtension.class))
            .getOrComputeIfAbsent(Coverage.class, key -> new Coverage(), Coverage.class);
    Coverage own = recorder.read();
    Files.createDirectories(path.getParent());
    synchronized (total) {
      total.add(own);
      try (var file = new OutputFile(path)) {
        file.write(total.viewable().text(Coverage.Format.of(path)));
        file.commit();
      }
    }
  }

  private static void keepTrace(ExtensionContext context, Fixture fixture, Throwable cause)
      throws IOException {
    Path file = traceFile(context, TEXT);
    Files.createDirectories(file.getParent());
    Files.writeString(file, fixture.events().text());
    context.publishReportEntry("zloop.trace", file.toString());
    Path page = traceFile(context, PAGE);
    String title = context.getRequiredTestClass().getSimpleName() + ": " + context.getDisplayName();
    String message = String.valueOf(cause.getMessage());
    // A test may have caught an earlier assertion's error, and failed for another reason.
    List<CheckResult> failed =
        Interrupts.of(fixture.ecu())
            .failure()
            .filter(each -> message.contains(each.toString()))
            .stream()
            .toList();
    fixture.timeline().write(page, traceFile(context, PERFETTO), title, cause.toString(), failed);
    context.publishReportEntry("zloop.page", page.toString());
    System.err.println("the interrupt trace is in " + file + ", and as a timeline in " + page);
  }

  /** The end of a unique ID numbers the runs of a parameterized or repeated test. */
  private static Path traceFile(ExtensionContext context, String ending) {
    String run = context.getUniqueId().replaceFirst("(?s)^(?:.*#(\\d+)]|.*)$", "-$1");
    String name = context.getRequiredTestMethod().getName() + (run.equals("-") ? "" : run);
    String folder = context.getConfigurationParameter(FOLDER_PARAMETER).orElse(DEFAULT_FOLDER);
    return Path.of(folder, context.getRequiredTestClass().getName(), name + ending)
        .toAbsolutePath();
  }

  private ExtensionContext.Store store(ExtensionContext context) {
    return context.getStore(ExtensionContext.Namespace.create(this));
  }
}
