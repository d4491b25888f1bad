package dev.zloop.bridge.internal.host;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.remote.SettingsTree;
import dev.zloop.bridge.internal.remote.Values;
import dev.zloop.bus.Clock;
import dev.zloop.bus.DirectMemory;
import dev.zloop.bus.InputException;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.MemoryArray;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.Registers;
import dev.zloop.bus.Settings;
import dev.zloop.bus.TickTimer;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.ClockedTimer;
import dev.zloop.bus.internal.RegisterPlace;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.proto.v1.Description;
import dev.zloop.proto.v1.Effect;
import dev.zloop.proto.v1.Hello;
import dev.zloop.proto.v1.ModelKind;
import dev.zloop.proto.v1.Pause;
import dev.zloop.proto.v1.RaiseEvent;
import dev.zloop.proto.v1.RegisterInfo;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Resume;
import dev.zloop.proto.v1.SetTimer;
import dev.zloop.proto.v1.Transfer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a peripheral on a board of its own, whose time, timers and memory are the caller's. It
 * pauses after each change of an output, so the model sees feedback exactly when it would in
 * process.
 */
final class HostedPeripheral implements HostedModel {
  private final transient PeripheralFactory factory;
  private final transient Session session;
  private final transient List<Effect> effects = new ArrayList<>();
  private final List<Alarm> alarms = new ArrayList<>();
  private final List<Wire<?>> inputs = new ArrayList<>();
  private @Nullable Slot slot;
  private long now;

  HostedPeripheral(PeripheralFactory factory, Session session) {
    this.factory = factory;
    this.session = session;
  }

  @Override
  public Reply.Builder greet(Hello hello, long time) {
    now = time;
    var board =
        new Board(
            hello.getSpecialMode(),
            warning -> effects.add(Effect.newBuilder().setWarning(warning.message()).build()));
    Peripheral model =
        board.add(
            hello.getName(),
            0,
            SettingsTree.nest(hello.getSettingsList()),
            local -> factory.create(new Context(local)));
    Slot built = board.slot(hello.getName());
    slot = built;
    Description.Builder description =
        Description.newBuilder()
            .setType(factory.type())
            .setKind(ModelKind.MODEL_KIND_PERIPHERAL)
            .setCanSave(model.canBeSaved());
    built
        .inputs()
        .forEach(
            (name, input) -> {
              inputs.add(input);
              description.addInputs(Values.describe(name, input));
            });
    built
        .outputs()
        .forEach(
            (name, output) -> {
              forward(description.getOutputsCount(), output);
              description.addOutputs(
                  Values.describe(name, output).toBuilder()
                      .setCanRaise(built.event(output).isPresent()));
            });
    for (RegisterPlace register : built.registerPlaces()) {
      description.addRegisters(
          RegisterInfo.newBuilder()
              .setName(register.name())
              .setOffset(register.offset())
              .setSize(register.size()));
    }
    return reply().setDescription(description);
  }

  private <T> void forward(int index, Wire<T> output) {
    output.onChange(
        value -> {
          effects.add(
              Effect.newBuilder().setOutput(Values.portValue(index, output.type(), value)).build());
          session.pause(reply().setPause(Pause.getDefaultInstance()).build());
        });
  }

  @Override
  public Reply.Builder answer(Request request) {
    Slot model = slot;
    if (model == null) {
      throw new BridgeException("the hello is not finished");
    }
    if (request.getTime() < now) {
      throw new BridgeException("the request's time, " + request.getTime() + " ps, is in the past");
    }
    now = request.getTime();
    int data = 0;
    switch (request.getKindCase()) {
      case READ ->
          data = model.window().read(offset(request.getRead()), request.getRead().getSize());
      case PEEK ->
          data = model.window().peek(offset(request.getPeek()), request.getPeek().getSize());
      case WRITE ->
          model
              .window()
              .write(
                  offset(request.getWrite()),
                  request.getWrite().getSize(),
                  request.getWrite().getData());
      case INPUT ->
          Values.set(
              HostedModel.numbered(inputs, request.getInput().getPort(), "input"),
              request.getInput().getValue());
      case RAISE_EVENT -> data = raise(model, request.getRaiseEvent()) ? 1 : 0;
      case WAKE -> HostedModel.numbered(alarms, request.getWake(), "timer").ring();
      case RESET -> {
        alarms.forEach(Alarm::forget);
        model.reset(Values.resetCause(request.getReset().getCauseValue()));
      }
      default -> throw HostedModel.unknown(request, "peripheral");
    }
    return reply().setData(data);
  }

  private static boolean raise(Slot model, RaiseEvent request) {
    Wire<?> output =
        HostedModel.numbered(List.copyOf(model.outputs().values()), request.getPort(), "output");
    InterruptSource.Event event =
        model
            .event(output)
            .orElseThrow(() -> new BridgeException(output.name() + " has no event to raise"));
    model.catchUp();
    return request.hasFrame()
        ? event.receive(Values.decode(PortType.CAN_FRAME, request.getFrame()))
        : event.happen(
            request.hasValue() ? OptionalInt.of(request.getValue()) : OptionalInt.empty());
  }

  private static int offset(Transfer access) {
    if (access.getAddress() < 0 || access.getSize() < 1 || access.getSize() > Integer.BYTES) {
      throw new BridgeException("an access has 1 to 4 bytes, at the offset of a register");
    }
    return access.getAddress();
  }

  private Reply.Builder reply() {
    Reply.Builder reply = Reply.newBuilder().setTime(now);
    if (!effects.isEmpty()) {
      reply.addAllEffects(effects);
      effects.clear();
    }
    return reply;
  }

  /** A timer that the caller's scheduler runs. */
  private final class Alarm implements Timer {
    private final int number = alarms.size();
    private final Runnable action;
    private @Nullable TickTimer owner;
    private boolean set;

    Alarm(Runnable action) {
      this.action = action;
    }

    void ring() {
      set = false;
      action.run();
    }

    /** The caller cancels its twin by itself at a reset. */
    void forget() {
      set = false;
      if (owner != null) {
        owner.cancel();
      }
    }

    @Override
    public void at(long time) {
      if (time < now) {
        throw new IllegalArgumentException(
            "a timer was set to " + time + " ps, but it is already " + now + " ps");
      }
      if (time == Time.NEVER) {
        cancel();
      } else {
        set = true;
        effects.add(
            Effect.newBuilder()
                .setSetTimer(SetTimer.newBuilder().setTimer(number).setTime(time))
                .build());
      }
    }

    @Override
    public void after(long duration) {
      at(Time.after(now, duration));
    }

    @Override
    public void cancel() {
      if (set) {
        set = false;
        effects.add(Effect.newBuilder().setCancelTimer(number).build());
      }
    }

    @Override
    public boolean isSet() {
      return set;
    }
  }

  private final class Context implements PeripheralContext, DirectMemory {
    private final Slot local;
    private boolean failedEcc;

    Context(Slot local) {
      this.local = local;
    }

    @Override
    public InterruptSource interruptSource(Output<Boolean> request, BooleanSupplier enabled) {
      return local.interruptSource(request, enabled);
    }

    @Override
    public String name() {
      return local.name();
    }

    @Override
    public Settings settings() {
      return local.settings();
    }

    @Override
    public long now() {
      return now;
    }

    @Override
    public boolean specialMode() {
      return local.specialMode();
    }

    @Override
    public Registers registers() {
      return local.registers();
    }

    @Override
    public DirectMemory memory() {
      return this;
    }

    @Override
    public Optional<MemoryArray> memoryArray(Region region) {
      throw new InputException(
          name() + " controls the " + region + ", so it has to run in the same process as the CPU");
    }

    @Override
    public <T> Port<T> input(String name, PortType<T> type) {
      return local.input(name, type);
    }

    @Override
    public <T> Port<T> input(String name, PortType<T> type, T idle) {
      return local.input(name, type, idle);
    }

    @Override
    public <T> Output<T> output(String name, PortType<T> type) {
      return local.output(name, type);
    }

    @Override
    public <T> Output<T> output(String name, PortType<T> type, T initial) {
      return local.output(name, type, initial);
    }

    @Override
    public Timer timer(Runnable action) {
      var alarm = new Alarm(action);
      alarms.add(alarm);
      return alarm;
    }

    @Override
    public TickTimer timer(Port<Clock> clock, Runnable action) {
      var timer = new ClockedTimer(this, clock, action);
      alarms.get(alarms.size() - 1).owner = timer;
      return timer;
    }

    @Override
    public void warn(String topic, String message) {
      local.warn(topic, message);
    }

    @Override
    public OptionalInt read(int address, int size) {
      Resume result =
          session.pause(
              reply()
                  .setMemoryRead(Transfer.newBuilder().setAddress(address).setSize(size))
                  .build());
      failedEcc = result.getUncorrectable();
      return result.getRefused() ? OptionalInt.empty() : OptionalInt.of(result.getData());
    }

    @Override
    public boolean write(int address, int size, int value) {
      Transfer.Builder access =
          Transfer.newBuilder().setAddress(address).setSize(size).setData(value);
      Resume result = session.pause(reply().setMemoryWrite(access).build());
      failedEcc = result.getUncorrectable();
      return !result.getRefused();
    }

    @Override
    public boolean failedEcc() {
      return failedEcc;
    }
  }
}
