package dev.zloop.bench.internal.serve;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.control.ClientCommands;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Environment;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.bench.internal.probe.RegisterFile;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.grpc.GrpcServer;
import dev.zloop.bridge.internal.grpc.ServerOptions;
import dev.zloop.bridge.internal.remote.Protocol;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.run.Breakpoint;
import dev.zloop.ecu.run.Stop;
import dev.zloop.proto.v1.ClientCommand;
import dev.zloop.proto.v1.ControlGrpc;
import dev.zloop.proto.v1.CpuRegisters;
import dev.zloop.proto.v1.ListPortsRequest;
import dev.zloop.proto.v1.MemoryContents;
import dev.zloop.proto.v1.PortChange;
import dev.zloop.proto.v1.PortChanges;
import dev.zloop.proto.v1.PortList;
import dev.zloop.proto.v1.ReadMemoryRequest;
import dev.zloop.proto.v1.ReadPortRequest;
import dev.zloop.proto.v1.ReadRegistersRequest;
import dev.zloop.proto.v1.ReceiveUartRequest;
import dev.zloop.proto.v1.ResetRequest;
import dev.zloop.proto.v1.RunRequest;
import dev.zloop.proto.v1.RunStatus;
import dev.zloop.proto.v1.ShutdownRequest;
import dev.zloop.proto.v1.StatusRequest;
import dev.zloop.proto.v1.SubscribeRequest;
import dev.zloop.proto.v1.UartData;
import dev.zloop.proto.v1.WriteMemoryRequest;
import dev.zloop.proto.v1.WritePortRequest;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A bench whose time an outside program owns. Each call's work is done on the bench's thread. */
public final class ControlService extends ControlGrpc.ControlImplBase {
  private final RunningBench bench;
  private final ClientCommands commands;
  private final Requests requests = new Requests();
  private final Inspector inspector;
  private final Subscriptions subscriptions;
  private final List<StreamObserver<RunStatus>> shutdowns = new CopyOnWriteArrayList<>();
  private @Nullable Stop lastRun;

  /** The crash of the last run, until a reset. */
  private @Nullable Diagnostic crash;

  private int messagesTold;

  private ControlService(RunningBench bench) {
    this.bench = bench;
    commands = bench.feature(ClientCommands.class);
    inspector = new Inspector(bench);
    subscriptions = new Subscriptions(bench);
  }

  /** Serves until a client shuts the server down, a bridge fails or Ctrl-C is pressed. */
  public static ExitStatus serve(
      Config config, Listener listener, Terminal terminal, Cancellation cancellation) {
    ServerOptions options = listener.options();
    if (ExternalIo.isReplay(config) && config.origin(ExternalIo.RECORD).isPresent()) {
      throw InputException.in(
          config.origin(ExternalIo.RECORD).get(), "zloop serve cannot record a replay");
    }
    try (RunningBench bench =
        Features.assemble(
            config.without(Limits.KEYS::contains), Environment.of(terminal, cancellation))) {
      listener.files().forEach(bench.files()::reads);
      bench.files().refuseClashes();

      var service = new ControlService(bench);
      try (GrpcServer server = GrpcServer.start(options, service)) {
        bench.open();
        var announcer =
            new Thread(
                () -> {
                  Listener.announceAndWait(server, terminal);
                  bench.inbox().cancel();
                },
                "zloop-serve");
        announcer.setDaemon(true);
        announcer.start();
        return service.finish(service.serveCalls());
      }
    }
  }

  private Stop serveCalls() {
    try {
      while (shutdowns.isEmpty() && !bench.inbox().isCancelled()) {
        requests.serveNext();
        subscriptions.send();
      }
    } catch (BridgeException e) {
      if (!bench.inbox().isCancelled()) {
        return bench.simulation().stop(Stop.Reason.BRIDGE, false, String.valueOf(e.getMessage()));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      requests.close();
    }
    String when = " at " + Time.format(bench.simulation().now());
    return shutdowns.isEmpty()
        ? bench.simulation().stop(Stop.Reason.INTERRUPTED, false, "interrupted" + when)
        : bench
            .simulation()
            .stop(
                Stop.Reason.SHUTDOWN,
                true,
                (crash == null ? "" : crash.text() + "\n") + "shut down" + when)
            .by("", List.of(), crash);
  }

  private ExitStatus finish(Stop stop) {
    ExitStatus exit = bench.finishCommand(stop);
    subscriptions.close();
    for (StreamObserver<RunStatus> caller : shutdowns) {
      caller.onNext(status());
      caller.onCompleted();
    }
    return exit;
  }

  private RunStatus status() {
    return status("");
  }

  private RunStatus status(String asked) {
    String name = asked.isEmpty() && lastRun != null ? lastRun.ecu() : asked;
    EcuNode ecu = name.isEmpty() ? bench.ecu() : bench.ecu(name);
    RunStatus.Builder status =
        RunStatus.newBuilder()
            .setVersion(Protocol.VERSION)
            .setTime(bench.simulation().now())
            .setEcu(ecu.name())
            .setPc(ecu.chip().cpu().pc())
            .setInstructions(ecu.chip().cpu().instructions())
            .setPart(ecu.chip().part().name());
    List<Diagnostic> diagnostics = bench.diagnostics();
    diagnostics
        .subList(messagesTold, diagnostics.size())
        .forEach(each -> status.addMessages(each.text()));
    messagesTold = diagnostics.size();
    if (lastRun != null) {
      status.setStop(ResultJson.word(lastRun.reason()));
      status.setDetail(lastRun.isAsAsked() ? "" : lastRun.description());
    }
    return status.build();
  }

  /** Queues a change, whose effects subscribers are sent before the caller has its reply. */
  private void change(StreamObserver<RunStatus> caller, Runnable work) {
    requests.answer(
        caller,
        () -> {
          work.run();
          subscriptions.send();
          return status();
        });
  }

  @Override
  public void getStatus(StatusRequest request, StreamObserver<RunStatus> caller) {
    requests.answer(caller, () -> status(request.getEcu()));
  }

  @Override
  public void run(RunRequest request, StreamObserver<RunStatus> caller) {
    // The context, unlike the observer, learns of a cancellation without waiting for a callback.
    Context call = Context.current();
    change(caller, () -> run(request, call::isCancelled));
  }

  private void run(RunRequest request, BooleanSupplier abandoned) {
    if (request.getDuration() < 0 || request.getEndTime() < 0) {
      throw new InputException("a time cannot be negative");
    }
    String until = request.getUntil().isEmpty() ? null : request.getUntil();
    long now = bench.simulation().now();
    long end = Time.NEVER;
    if (request.hasDuration()) {
      end = Time.after(now, request.getDuration());
    } else if (request.hasEndTime()) {
      end = request.getEndTime();
    } else if (until == null) {
      throw new InputException("a run needs a duration, an end time or a place to reach");
    }
    Stop stop;
    try (Breakpoint goal = until == null ? null : bench.addBreakpoint(until)) {
      stop =
          bench.run(
              RunTarget.until(goal, Math.max(end, now)),
              () -> {
                subscriptions.sendChanges();
                return !shutdowns.isEmpty() || abandoned.getAsBoolean();
              });
    }
    lastRun = stop;
    crash = stop.reason() == Stop.Reason.FAULT ? stop.cause().orElse(null) : null;
    if (stop.reason() == Stop.Reason.BRIDGE) {
      throw new BridgeException(stop.description());
    }
    if (abandoned.getAsBoolean()) {
      // gRPC would drop the reply, and with it the run's warnings, which the next one must carry.
      throw Status.CANCELLED.asRuntimeException();
    }
  }

  @Override
  public void reset(ResetRequest request, StreamObserver<RunStatus> caller) {
    change(
        caller,
        () -> {
          commands.execute(ClientCommand.newBuilder().setReset(request));
          crash = null;
        });
  }

  @Override
  public void readMemory(ReadMemoryRequest request, StreamObserver<MemoryContents> caller) {
    requests.answer(caller, () -> inspector.read(request.getPlace(), request.getLength()));
  }

  @Override
  public void writeMemory(WriteMemoryRequest request, StreamObserver<RunStatus> caller) {
    change(caller, () -> commands.execute(ClientCommand.newBuilder().setWriteMemory(request)));
  }

  @Override
  public void readRegisters(ReadRegistersRequest request, StreamObserver<CpuRegisters> caller) {
    requests.answer(
        caller,
        () -> {
          EcuNode ecu = bench.ecu(request.getEcu());
          CpuRegisters.Builder reply =
              CpuRegisters.newBuilder().setTime(bench.simulation().now()).setEcu(ecu.name());
          RegisterFile.read(ecu.chip().cpu())
              .forEach((name, bits) -> reply.putValues(name, bits.intValue()));
          return reply.build();
        });
  }

  @Override
  public void writeRegisters(CpuRegisters request, StreamObserver<RunStatus> caller) {
    int most = RegisterFile.values().length;
    if (request.getValuesCount() > most) {
      Requests.refuse(caller, "name at most the " + most + " CPU registers");
      return;
    }
    change(caller, () -> commands.execute(ClientCommand.newBuilder().setWriteRegisters(request)));
  }

  @Override
  public void listPorts(ListPortsRequest request, StreamObserver<PortList> caller) {
    requests.answer(caller, inspector::ports);
  }

  @Override
  public void readPort(ReadPortRequest request, StreamObserver<PortChange> caller) {
    requests.answer(caller, () -> subscriptions.read(request.getPort()));
  }

  @Override
  public void writePort(WritePortRequest request, StreamObserver<RunStatus> caller) {
    change(caller, () -> commands.execute(ClientCommand.newBuilder().setWritePort(request)));
  }

  @Override
  public void sendUart(UartData request, StreamObserver<RunStatus> caller) {
    change(
        caller,
        () -> {
          inspector.requireRoom(request);
          commands.execute(ClientCommand.newBuilder().setSendUart(request));
        });
  }

  @Override
  public void receiveUart(ReceiveUartRequest request, StreamObserver<UartData> caller) {
    requests.answer(caller, () -> inspector.receive(request.getUart()));
  }

  @Override
  public void subscribe(SubscribeRequest request, StreamObserver<PortChanges> caller) {
    if (request.getPortsCount() == 0 || request.getPortsCount() > Subscriptions.MAX_PORTS) {
      Requests.refuse(caller, "name 1 to " + Subscriptions.MAX_PORTS + " ports to subscribe to");
      return;
    }
    var stream = (ServerCallStreamObserver<PortChanges>) caller;
    requests.submit(stream, () -> subscriptions.add(request.getPortsList(), stream));
  }

  @Override
  public void shutdown(ShutdownRequest request, StreamObserver<RunStatus> caller) {
    // This does not wait its turn, so that neither an endless run nor a full queue can hold it up.
    ((ServerCallStreamObserver<RunStatus>) caller).setOnCancelHandler(() -> {});
    shutdowns.add(caller);
  }
}
