package dev.zloop.bench.internal.debug;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.core.Environment;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.coverage.CoverageFiles;
import dev.zloop.bench.internal.debug.control.Debugger;
import dev.zloop.bench.internal.debug.control.Debugger.Movement;
import dev.zloop.bench.internal.debug.control.Trigger;
import dev.zloop.bench.internal.debug.history.Requests;
import dev.zloop.bench.internal.debug.view.EcuView;
import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.uart.Console;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.internal.sim.Simulation;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.RunResult;
import dev.zloop.ecu.run.Stop;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.eclipse.lsp4j.debug.ContinuedEventArguments;
import org.eclipse.lsp4j.debug.ExitedEventArguments;
import org.eclipse.lsp4j.debug.OutputEventArguments;
import org.eclipse.lsp4j.debug.StoppedEventArguments;
import org.eclipse.lsp4j.debug.TerminatedEventArguments;
import org.eclipse.lsp4j.debug.services.IDebugProtocolClient;
import org.jspecify.annotations.Nullable;

/** One launched bench: it makes the movements that are asked for, and tells the client of them. */
final class Session implements Requests, AutoCloseable {
  private final IDebugProtocolClient client;
  private final Mailbox mailbox;
  private final Launch launch;
  private final RunningBench bench;
  private final Debugger debugger;
  private final List<EcuView> ecus;
  private final Handles handles = new Handles();
  private final boolean isRecorded;

  /** The movement that has been granted and is still to be made. */
  private @Nullable Movement planned;

  private @Nullable Trigger lastStop;
  private boolean isMoving;
  private boolean isPausing;
  private boolean isQuitting;
  private boolean wasEdited;

  /** Set once the run has been judged and its outputs written. */
  private @Nullable ExitStatus status;

  private boolean hasExited;

  /** Builds and opens the bench, which stays at its start. */
  Session(
      Launch launch,
      Config config,
      IDebugProtocolClient client,
      Mailbox mailbox,
      Cancellation cancellation) {
    this.launch = launch;
    this.client = client;
    this.mailbox = mailbox;
    var log =
        new PrintStream(
            new ConsoleStream(text -> output("console", text)), true, StandardCharsets.UTF_8);
    var terminal =
        new Terminal(
            Console.NO_INPUT,
            new ConsoleStream(text -> output("stdout", text)),
            log,
            Terminal.Interactive.NONE);
    Config used = config.without(launch::leavesOut);
    isRecorded = used.value(ExternalIo.RECORD).isPresent();
    bench = Features.assemble(used, Environment.of(terminal, cancellation));
    try {
      RunTarget whole = bench.configuredRun();
      bench.open();
      debugger = new Debugger(bench, whole, this, launch.stepIntoInterrupts(), terminal::log);
    } catch (RuntimeException e) {
      bench.close();
      throw e;
    }
    ecus =
        IntStream.range(0, bench.ecus().size())
            .mapToObj(i -> new EcuView(i, bench.ecus().get(i)))
            .toList();
    if (config.origin(CoverageFiles.COVERAGE).isPresent()) {
      terminal.log("coverage is not counted in the debugger");
    }
    debugger.obstacle().ifPresent(terminal::log);
  }

  RunningBench bench() {
    return bench;
  }

  Debugger debugger() {
    return debugger;
  }

  List<EcuView> ecus() {
    return ecus;
  }

  Handles handles() {
    return handles;
  }

  /** Each ECU is a thread, and they count from 1. */
  EcuView thread(int id) {
    if (id < 1 || id > ecus.size()) {
      throw new InputException("there is no thread " + id);
    }
    return ecus.get(id - 1);
  }

  /** The ECU of the last stop. */
  EcuView current() {
    return ecus.get(lastStop == null ? 0 : lastStop.ecu());
  }

  /** The ECU whose name and a dot start this text. */
  Optional<EcuView> ecuBefore(String text) {
    String start = text.strip().toLowerCase(Locale.ROOT);
    return ecus.stream()
        .filter(
            ecu ->
                bench.hasNamedEcus()
                    && start.startsWith(ecu.node().prefix().toLowerCase(Locale.ROOT)))
        .findFirst();
  }

  /** Whether there has been an edit since the last call, which may show anywhere. */
  boolean takeEdited() {
    boolean edited = wasEdited;
    wasEdited = false;
    return edited;
  }

  /** Tells of a movement that the client has not asked for by a request for one. */
  void announceMovement() {
    var event = new ContinuedEventArguments();
    event.setThreadId(current().index() + 1);
    event.setAllThreadsContinued(true);
    client.continued(event);
  }

  Optional<Trigger> lastStop() {
    return Optional.ofNullable(lastStop);
  }

  /** The state can be read at a stop and while the run continues, but not within a step. */
  void requireSettled() {
    if (!debugger.isSettled()) {
      throw new InputException("the firmware is being stepped; pause it first");
    }
  }

  /** Makes a change that becomes a part of the history. */
  void edit(Runnable change) {
    requireSettled();
    if (status != null) {
      throw new InputException("the run has ended");
    }
    if (isRecorded) {
      throw new InputException("a recording cannot hold this change, and so would not replay");
    }
    if (debugger.edit(change)) {
      bench
          .terminal()
          .log("the run takes a new course from " + Time.format(bench.simulation().now()));
    }
    wasEdited = !isMoving;
  }

  /** Grants a movement, which is made once the request has had its answer. */
  void plan(Function<Debugger, Movement> movement) {
    if (isMoving || planned != null) {
      throw new InputException("the firmware is running; pause it first");
    }
    if (hasExited) {
      throw new InputException("the run has ended");
    }
    planned = status == null ? movement.apply(debugger) : Optional::empty;
  }

  void start() {
    plan(launch.stopOnEntry() && !launch.noDebug() ? Debugger::stayAtEntry : Debugger::resume);
  }

  /** Makes the planned movement, if there is one. */
  void move() {
    Movement movement = planned;
    planned = null;
    if (movement == null) {
      return;
    }
    Optional<Trigger> trigger;
    isMoving = true;
    try {
      do {
        handles.clear();
        trigger = movement.make();
      } while (launch.noDebug() && trigger.isPresent() && !isQuitting && !isPausing);
    } catch (InputException | BridgeException e) {
      // A restore that has failed half way leaves no state to show.
      bench.terminal().log(String.valueOf(e.getMessage()));
      status = e instanceof BridgeException ? ExitStatus.BRIDGE_FAILED : ExitStatus.BAD_INPUT;
      trigger = Optional.empty();
    } catch (RuntimeException e) {
      // Editors do not show standard error, where the command tells all of it.
      bench.terminal().log("internal error: " + e);
      throw e;
    } finally {
      isMoving = false;
      isPausing = false;
    }
    handles.clear();
    if (isQuitting) {
      finish();
      exit();
    } else {
      trigger.or(this::failureAtTheEnd).ifPresentOrElse(this::stopped, this::exit);
    }
  }

  void pause() {
    isPausing = isMoving;
  }

  /** Ends the run where it is, as Ctrl-C would. */
  void quit() {
    isQuitting = true;
    if (!isMoving) {
      planned = Optional::empty;
    }
  }

  @Override
  public boolean areWaiting() {
    return mailbox.hasNews();
  }

  @Override
  public void serve() {
    boolean served = true;
    while (served && !isPausing && !isQuitting) {
      served = mailbox.handleWaiting();
    }
    isQuitting |= mailbox.isDone();
    if (isPausing || isQuitting) {
      debugger.pause();
    }
  }

  /**
   * Without snapshots, checks can be judged only by ending the run. Its state can still be read.
   */
  private Optional<Trigger> failureAtTheEnd() {
    List<CheckResult> failed = finish();
    return failed.isEmpty()
            || debugger.obstacle().isEmpty()
            || !debugger.stopsAtFailedChecks()
            || launch.noDebug()
        ? Optional.empty()
        : Optional.of(debugger.failure(failed));
  }

  /** Returns the failures of a run that has ended as asked. */
  private List<CheckResult> finish() {
    if (status != null) {
      return List.of();
    }
    Simulation simulation = bench.simulation();
    Stop stop =
        debugger
            .ending()
            .orElseGet(
                () ->
                    simulation.stop(
                        Stop.Reason.INTERRUPTED, false, "stopped " + simulation.position()));
    try {
      RunResult result = bench.finish(stop);
      status = bench.tell(result);
      return result.stop().isAsAsked() ? result.failures() : List.of();
    } catch (InputException e) {
      bench.terminal().log(String.valueOf(e.getMessage()));
      status = ExitStatus.BAD_INPUT;
      return List.of();
    }
  }

  private void stopped(Trigger trigger) {
    lastStop = trigger;
    if (!trigger.detail().isEmpty() && !wasLogged(trigger)) {
      bench.terminal().log(trigger.detail());
    }
    var event = new StoppedEventArguments();
    event.setReason(trigger.reason().name().toLowerCase(Locale.ROOT).replace('_', ' '));
    event.setDescription(
        trigger.title() + " at " + EcuView.exactly(ecus.get(trigger.ecu()).chip().now()));
    event.setText(trigger.detail().isEmpty() ? null : trigger.detail());
    event.setThreadId(trigger.ecu() + 1);
    event.setAllThreadsStopped(true);
    event.setHitBreakpointIds(
        trigger.breakpoints().isEmpty() ? null : trigger.breakpoints().toArray(Integer[]::new));
    client.stopped(event);
  }

  private boolean wasLogged(Trigger trigger) {
    return status != null
        || bench.diagnostics().stream().anyMatch(each -> each.text().equals(trigger.detail()));
  }

  private void exit() {
    if (!hasExited) {
      hasExited = true;
      release();
      var event = new ExitedEventArguments();
      event.setExitCode(Objects.requireNonNull(status).code());
      client.exited(event);
      client.terminated(new TerminatedEventArguments());
    }
  }

  private void release() {
    try {
      bench.close();
    } catch (InputException | BridgeException e) {
      bench.terminal().log(String.valueOf(e.getMessage()));
      status = e instanceof BridgeException ? ExitStatus.BRIDGE_FAILED : ExitStatus.BAD_INPUT;
    }
  }

  private void output(String category, String text) {
    var event = new OutputEventArguments();
    event.setCategory(category);
    event.setOutput(text);
    client.output(event);
  }

  /** Releases a bench whose run has not come to its end. */
  @Override
  public void close() {
    if (!hasExited) {
      hasExited = true;
      bench.close();
    }
  }
}
