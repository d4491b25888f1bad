package dev.zloop.bench.internal.core;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bench.internal.output.Json;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bench.internal.output.RunFiles;
import dev.zloop.bench.internal.wiring.Peers;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.bus.internal.can.CanBus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One fresh copy of what a configuration describes. Benches share nothing, so many can live in one
 * JVM. Its life is {@link #assemble}, {@link #open}, slices of running, {@link #finish} and {@link
 * #close}.
 */
public final class RunningBench implements AutoCloseable {
  public static final Key REPORT =
      Key.of("outputs.report", Schema.TEXT, "Write the state at the end.")
          .flag("FILE.json", "--report");

  private static final int REPORT_VERSION = 1;

  private final Config config;
  private final Terminal terminal;
  private final RunFiles files = new RunFiles();
  private final ExternalIo externalIo;
  private final Inbox inbox;
  private final List<String> messages = new ArrayList<>();
  private final List<Hooks> hooks = new ArrayList<>();
  private final List<Runnable> lastCloses = new ArrayList<>();
  private final List<EcuNode> ecus = new ArrayList<>();
  private final Map<Hooks, EcuNode> owners = new IdentityHashMap<>();
  private @Nullable Lockstep lockstep;
  private @Nullable CanBus can;
  private @Nullable OutputFile report;
  private boolean finishing;

  private RunningBench(Config config, Terminal terminal) {
    this.config = config;
    this.terminal = terminal;
    config.benchFile().ifPresent(files::reads);
    externalIo = new ExternalIo(config, files, () -> lockstep().now(), this::log);
    inbox = externalIo.inbox();
    closeLast(externalIo::release);
  }

  /** Builds the bench and checks all that the user gave. No output is touched. */
  public static RunningBench assemble(
      Config config,
      List<Feature<EcuNode>> ofEachEcu,
      List<Feature<RunningBench>> ofTheBench,
      Terminal terminal,
      Cancellation cancellation) {
    var bench = new RunningBench(config, terminal);
    cancellation.onRequest(bench.inbox::cancel);
    try {
      EcuSections.configs(config, EcuNode.keys(ofEachEcu))
          .forEach((name, own) -> bench.ecus.add(new EcuNode(bench, name, own)));
      bench.join();
      for (EcuNode ecu : bench.ecus) {
        try {
          ofEachEcu.forEach(ecu::add);
        } finally {
          bench.hooks.addAll(ecu.hooks());
          ecu.hooks().forEach(each -> bench.owners.put(each, ecu));
        }
      }
      ofTheBench.forEach(feature -> bench.hooks.add(feature.factory().apply(bench)));
      config.value(REPORT).ifPresent(bench.files::writes);
      bench.files.refuseClashes();
      bench.hooks.add(bench.externalIo.check());
      return bench;
    } catch (RuntimeException e) {
      bench.closeAll().ifPresent(e::addSuppressed);
      throw e;
    }
  }

  /** Puts the chips on one time base and one CAN bus, and wires them to each other. */
  private void join() {
    lockstep = new Lockstep(ecus, hasNamedEcus() ? Harness.connect(config, ecus) : Time.NEVER);
    can = new CanBus(lockstep.scheduler(), this::log);
    ecus.forEach(each -> each.chip().can().ifPresent(plug -> plug.join(can(), each.name())));
  }

  public Config config() {
    return config;
  }

  public Terminal terminal() {
    return terminal;
  }

  public RunFiles files() {
    return files;
  }

  /** Pacing, recording and replay. */
  public ExternalIo externalIo() {
    return externalIo;
  }

  /** Where everything from outside enters. */
  public Inbox inbox() {
    return inbox;
  }

  /** The only ECU, or the first. */
  public EcuNode ecu() {
    return ecus.get(0);
  }

  public List<EcuNode> ecus() {
    return Collections.unmodifiableList(ecus);
  }

  /** Whether the bench file has {@code ecus}. */
  public boolean hasNamedEcus() {
    return !ecu().name().isEmpty();
  }

  public Lockstep lockstep() {
    return Objects.requireNonNull(lockstep);
  }

  public CanBus can() {
    return Objects.requireNonNull(can);
  }

  /** Shows a message and keeps it for the report. What happens after the end is not told. */
  public void log(String message) {
    if (!finishing) {
      messages.add(message);
      terminal.log(message);
    }
  }

  /** What {@link #say} has shown so far. */
  public List<String> messages() {
    return Collections.unmodifiableList(messages);
  }

  void closeLast(Runnable close) {
    lastCloses.add(close);
  }

  /** Applies power, and opens files and connections. */
  public void open() {
    files.prepare();
    // Plants start before power comes, so that their first outputs make no edge.
    ecus.forEach(each -> each.chip().board().scheduler().advanceTo(0));
    ecus.forEach(each -> each.chip().powerOn());
    report = config.value(REPORT).map(name -> files.open(name.path())).orElse(null);
    hooks.forEach(Hooks::open);
  }

  public void afterSlice() {
    hooks.forEach(Hooks::afterSlice);
    inbox.drain();
    ecus.forEach(each -> each.models().peers().check());
  }

  /** Gives the verdict, puts the outputs in their places and tells the user how the run ended. */
  public ExitStatus finish(Ending stopped) {
    List<Peers> peers = ecus.stream().map(each -> each.models().peers()).toList();
    Ending ending = stopped;
    for (Runnable step : peers.stream().flatMap(each -> each.plantEndings().stream()).toList()) {
      ending = attempt(step, ending);
    }
    finishing = true;
    for (Hooks each : hooks) {
      Ending current = ending;
      ending = attempt(() -> each.finish(current), ending);
    }
    finishing = false;
    // No drain follows the last slice, or the closing of a link.
    ending = attempt(inbox::throwUnreportedFailure, ending);
    for (Runnable step :
        peers.stream().flatMap(each -> each.peripheralEndings().stream()).toList()) {
      ending = attempt(step, ending);
    }
    List<String> failures =
        hooks.stream().flatMap(each -> labelled(each, each.failures())).toList();
    ExitStatus status =
        ending.status() == ExitStatus.AS_ASKED && !failures.isEmpty()
            ? ExitStatus.FIRMWARE_FAILED
            : ending.status();
    List<Judgement> judgements = hooks.stream().flatMap(each -> judgementsOf(each)).toList();
    for (Hooks each : hooks) {
      each.judged(ending, judgements);
    }
    if (report != null) {
      report.write(Json.of(report(ending, status)));
    }
    Ending last = ending;
    hooks.forEach(each -> each.reported(() -> report(last, status)));
    files.commit();
    hooks.forEach(each -> labelled(each, each.notes()).forEach(terminal::log));
    failures.forEach(terminal::log);
    terminal.log(ending.explanation());
    return status;
  }

  /** See {@link Hooks#rulings}. */
  public List<Ruling> rulings(Ending ending) {
    List<Ruling> all = new ArrayList<>();
    for (Hooks each : hooks) {
      for (Ruling ruling : each.rulings(ending)) {
        EcuNode owner = hasNamedEcus() ? owners.get(each) : null;
        all.add(owner == null ? ruling : ruling.of(owner));
      }
    }
    return all;
  }

  /**
   * The state of every ECU and of the CAN bus. In a replay it also holds the place in the
   * recording.
   */
  public Snapshot snapshot() {
    return Snapshot.of(List.of(inbox, ecus, lockstep(), can()));
  }

  private Stream<String> labelled(Hooks source, List<String> texts) {
    EcuNode owner = owners.get(source);
    return owner == null ? texts.stream() : texts.stream().map(owner::label);
  }

  private Stream<Judgement> judgementsOf(Hooks source) {
    EcuNode owner = owners.get(source);
    return source.judgements().stream()
        .map(each -> owner == null ? each : each.inGroup(owner.label(each.group())));
  }

  /** A bridge that fails at the very end changes how the run ended, and costs no output. */
  private static Ending attempt(Runnable step, Ending ending) {
    try {
      step.run();
      return ending;
    } catch (BridgeException e) {
      boolean explained = ending.stop() == Stop.BRIDGE || ending.stop() == Stop.INTERRUPTED;
      return explained
          ? ending
          : new Ending(
              Stop.BRIDGE, ExitStatus.BRIDGE_FAILED, e.getMessage() + "\n" + ending.explanation());
    }
  }

  private Map<String, Object> report(Ending ending, ExitStatus status) {
    Map<String, Object> entries = new LinkedHashMap<>();
    entries.put("version", REPORT_VERSION);
    entries.put("stop", ending.stop().name().toLowerCase(Locale.ROOT));
    entries.put("explanation", ending.explanation());
    entries.put("exit_status", status.code());
    Map<String, Map<String, Object>> ecus = new LinkedHashMap<>();
    if (hasNamedEcus()) {
      entries.put("time_ps", lockstep().now());
      entries.put("ecus", ecus);
    }
    for (Hooks each : hooks) {
      EcuNode owner = hasNamedEcus() ? owners.get(each) : null;
      each.report(
          owner == null
              ? entries
              : ecus.computeIfAbsent(owner.name(), name -> new LinkedHashMap<>()));
    }
    entries.put("messages", messages);
    return entries;
  }

  /** Closes everything, and then throws the first failure. */
  @Override
  public void close() {
    Optional<RuntimeException> failure = closeAll();
    if (failure.isPresent()) {
      throw failure.get();
    }
  }

  private Optional<RuntimeException> closeAll() {
    List<Runnable> closes = new ArrayList<>();
    hooks.forEach(each -> closes.add(each::close));
    closes.add(files::close);
    closes.addAll(lastCloses);
    closes.add(() -> files.restoreEarlier(terminal::log));
    RuntimeException first = null;
    for (Runnable close : closes) {
      try {
        close.run();
      } catch (RuntimeException e) {
        first = first == null ? e : first;
      }
    }
    return Optional.ofNullable(first);
  }
}
