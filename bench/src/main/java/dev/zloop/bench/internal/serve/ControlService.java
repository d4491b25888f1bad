package dev.zloop.bench.internal.serve;

import com.google.protobuf.ByteString;
import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.core.Ending;
import dev.zloop.bench.internal.core.RunLoop;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.core.Stop;
import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.probe.RegisterFile;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.grpc.GrpcServer;
import dev.zloop.bridge.internal.grpc.ServerOptions;
import dev.zloop.bridge.internal.remote.Protocol;
import dev.zloop.bus.InputException;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.chip.Chip;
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
import java.util.Locale;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A bench whose time an outside program owns. Each call's work is done on the bench's thread. */
public final class ControlService extends ControlGrpc.ControlImplBase {
  private final RunningBench bench;
  private final Chip chip;
  private final Requests requests = new Requests();
  private final Inspector inspector;
  private final Subscriptions subscriptions;
  private final List<StreamObserver<RunStatus>> shutdowns = new CopyOnWriteArrayList<>();
  private @Nullable Ending lastRun;
  private int messagesTold;

  private ControlService(RunningBench bench) {
    this.bench = bench;
    chip = bench.ecu().chip();
    inspector = new Inspector(chip);
    subscriptions = new Subscriptions(chip);
  }

  /** Serves until a client shuts the server down, a bridge fails or Ctrl-C is pressed. */
  public static ExitStatus serve(
      Config config, Listener listener, Terminal terminal, Cancellation cancellation) {
    ServerOptions options = listener.options();
    for (Key key : ExternalIo.RECORDING_KEYS) {
      if (config.origin(key).isPresent()) {
        throw InputException.in(
            config.origin(key).get(),
            "\""
                + key.name()
                + "\" is only for zloop run, since a client's commands are not recorded");
      }
    }
    try (RunningBench bench =
        Features.assemble(config.without(Limits.KEYS::contains), terminal, cancellation)) {
      listener.files().forEach(bench.files()::reads);
      bench.files().refuseClashes();
      if (bench.hasNamedEcus()) {
        throw InputException.in(
            config.benchFile().orElseThrow(), "zloop serve takes one ECU, without \"ecus\"");
      }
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

  private Ending serveCalls() {
    try {
      while (shutdowns.isEmpty() && !bench.inbox().isCancelled()) {
        requests.serveNext();
        subscriptions.send();
      }
    } catch (BridgeException e) {
      if (!bench.inbox().isCancelled()) {
        return new Ending(Stop.BRIDGE, ExitStatus.BRIDGE_FAILED, String.valueOf(e.getMessage()));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      requests.close();
    }
    String when = " at " + Time.format(chip.now());
    return shutdowns.isEmpty()
        ? new Ending(Stop.INTERRUPTED, ExitStatus.INTERRUPTED, "interrupted" + when)
        : new Ending(Stop.SHUTDOWN, ExitStatus.AS_ASKED, "shut down" + when);
  }

  private ExitStatus finish(Ending ending) {
    ExitStatus exit = bench.finish(ending);
    subscriptions.close();
    for (StreamObserver<RunStatus> caller : shutdowns) {
      caller.onNext(status());
      caller.onCompleted();
    }
    return exit;
  }

  private RunStatus status() {
    List<String> messages = bench.messages();
    RunStatus.Builder status =
        RunStatus.newBuilder()
            .setVersion(Protocol.VERSION)
            .setTime(chip.now())
            .setPc(chip.cpu().pc())
            .setInstructions(chip.cpu().instructions())
            .setPart(chip.part().name())
            .addAllMessages(messages.subList(messagesTold, messages.size()));
    messagesTold = messages.size();
    if (lastRun != null) {
      status.setStop(lastRun.stop().name().toLowerCase(Locale.ROOT));
      status.setDetail(lastRun.status() == ExitStatus.AS_ASKED ? "" : lastRun.explanation());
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
    requests.answer(caller, this::status);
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
    long end = Time.NEVER;
    if (request.hasDuration()) {
      end = Time.after(chip.now(), request.getDuration());
    } else if (request.hasEndTime()) {
      end = request.getEndTime();
    } else if (until == null) {
      throw new InputException("a run needs a duration, an end time or a place to reach");
    }
    OptionalInt breakpoint =
        until == null ? OptionalInt.empty() : OptionalInt.of(bench.ecu().codeAddress(until));
    breakpoint.ifPresent(chip.cpu()::addBreakpoint);
    Ending ending =
        new RunLoop(bench, Math.max(end, chip.now()), until)
            .runForClient(
                () -> {
                  subscriptions.sendChanges();
                  return !shutdowns.isEmpty() || abandoned.getAsBoolean();
                });
    breakpoint.ifPresent(chip.cpu()::removeBreakpoint);
    lastRun = ending;
    if (ending.stop() == Stop.BRIDGE) {
      throw new BridgeException(ending.explanation());
    }
    if (abandoned.getAsBoolean()) {
      // gRPC would drop the reply, and with it the run's warnings, which the next one must carry.
      throw Status.CANCELLED.asRuntimeException();
    }
  }

  @Override
  public void reset(ResetRequest request, StreamObserver<RunStatus> caller) {
    change(caller, () -> chip.reset(request.getPowerOn() ? ResetCause.POWER_ON : ResetCause.PIN));
  }

  @Override
  public void readMemory(ReadMemoryRequest request, StreamObserver<MemoryContents> caller) {
    requests.answer(caller, () -> inspector.read(request.getPlace(), request.getLength()));
  }

  @Override
  public void writeMemory(WriteMemoryRequest request, StreamObserver<RunStatus> caller) {
    change(caller, () -> inspector.write(request.getPlace(), request.getData().toByteArray()));
  }

  @Override
  public void readRegisters(ReadRegistersRequest request, StreamObserver<CpuRegisters> caller) {
    requests.answer(
        caller,
        () -> {
          CpuRegisters.Builder reply = CpuRegisters.newBuilder().setTime(chip.now());
          RegisterFile.read(chip.cpu())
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
    change(caller, () -> RegisterFile.write(chip.cpu(), request.getValuesMap()));
  }

  @Override
  public void listPorts(ListPortsRequest request, StreamObserver<PortList> caller) {
    requests.answer(caller, inspector::ports);
  }

  @Override
  public void readPort(ReadPortRequest request, StreamObserver<PortChange> caller) {
    String name = request.getPort();
    requests.answer(caller, () -> subscriptions.change(name, inspector.signal(name)));
  }

  @Override
  public void writePort(WritePortRequest request, StreamObserver<RunStatus> caller) {
    change(caller, () -> inspector.drive(request.getPort(), request.getValue()));
  }

  @Override
  public void sendUart(UartData request, StreamObserver<RunStatus> caller) {
    change(caller, () -> inspector.send(request.getUart(), request.getData().toByteArray()));
  }

  @Override
  public void receiveUart(ReceiveUartRequest request, StreamObserver<UartData> caller) {
    requests.answer(
        caller,
        () ->
            UartData.newBuilder()
                .setTime(chip.now())
                .setUart(chip.board().uart(request.getUart()))
                .setData(ByteString.copyFrom(inspector.receive(request.getUart())))
                .build());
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
