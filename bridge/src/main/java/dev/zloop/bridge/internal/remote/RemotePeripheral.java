package dev.zloop.bridge.internal.remote;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.InputException;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.RegisterWindow;
import dev.zloop.proto.v1.Delivery;
import dev.zloop.proto.v1.Description;
import dev.zloop.proto.v1.Effect;
import dev.zloop.proto.v1.PortInfo;
import dev.zloop.proto.v1.PortKind;
import dev.zloop.proto.v1.PortValue;
import dev.zloop.proto.v1.RaiseEvent;
import dev.zloop.proto.v1.RegisterInfo;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Reset;
import dev.zloop.proto.v1.SetTimer;
import dev.zloop.proto.v1.Transfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * A peripheral whose every stimulus is a request. Each of the model's timers has a twin here, so
 * that timers due together run in the same order as if the model were local.
 */
final class RemotePeripheral extends RemoteModel implements RegisterWindow {

  private final transient RemotePorts ports;
  private final transient Conversation.Stall wakes;
  private final transient Map<Integer, Timer> timers = new HashMap<>();

  /** What a nested request does comes after all that the model had already done. */
  private final transient Deque<Effect> effects = new ArrayDeque<>();

  private final boolean machineException;
  private int depth;
  private int changesToCome;
  private int effectsHeld;
  private boolean lost;

  RemotePeripheral(
      Conversation conversation,
      Description description,
      List<Effect> first,
      RemoteOptions options) {
    super(conversation);
    if (options.step() != 0 || !options.means().isEmpty()) {
      throw new InputException(
          "model " + slot.name() + " is a peripheral, but only a plant has a step or takes a mean");
    }
    machineException = options.machineException();
    wakes = conversation.new Stall("wakes");
    ports = new RemotePorts(slot, conversation, description);
    for (RegisterInfo register : description.getRegistersList()) {
      try {
        slot.registers()
            .add(PeerText.printable(register.getName()), register.getOffset(), register.getSize());
      } catch (IllegalArgumentException e) {
        throw conversation.fail(String.valueOf(e.getMessage()));
      }
    }
    slot.answerWith(this);
    for (int index = 0; index < ports.inputs().size(); index++) {
      if (description.getInputs(index).getDelivery() == Delivery.DELIVERY_DUTY) {
        forwardDuty(index, description);
      } else {
        forward(index, ports.inputs().get(index));
      }
    }
    for (int index = 0; index < ports.outputs().size(); index++) {
      if (description.getOutputs(index).getCanRaise()) {
        slot.raiseWith(ports.outputs().get(index), new RemoteEvent(index));
      }
    }
    apply(first);
  }

  private final class RemoteEvent implements InterruptSource.Event {
    private final int port;

    RemoteEvent(int port) {
      this.port = port;
    }

    @Override
    public boolean happen(OptionalInt value) {
      RaiseEvent.Builder event = RaiseEvent.newBuilder();
      value.ifPresent(event::setValue);
      return raise(event);
    }

    @Override
    public boolean receive(CanFrame frame) {
      return raise(RaiseEvent.newBuilder().setFrame(Values.encode(PortType.CAN_FRAME, frame)));
    }

    private boolean raise(RaiseEvent.Builder event) {
      return call(conversation.request().setRaiseEvent(event.setPort(port))) != 0;
    }
  }

  private <T> void forward(int index, Port<T> input) {
    input.onChange(
        value ->
            call(conversation.request().setInput(Values.portValue(index, input.type(), value))));
  }

  private void forwardDuty(int index, Description description) {
    PortInfo info = description.getInputs(index);
    if (info.getKind() != PortKind.PORT_KIND_NUMBER || description.getStep() < Time.micros(1)) {
      throw conversation.fail("a duty needs a number input and a step of at least 1 us");
    }
    PortType<Double> type = PortType.number(info.getUnit());
    new DutyMeter(
        slot.board().scheduler(),
        Objects.requireNonNull(slot.inputs().get(info.getName())).as(type),
        description.getStep(),
        duty -> call(conversation.request().setInput(Values.portValue(index, type, duty))));
  }

  @Override
  public void reset(ResetCause cause) {
    call(conversation.request().setReset(Reset.newBuilder().setCauseValue(cause.ordinal())));
  }

  @Override
  public int read(int offset, int size) {
    int data = data(call(conversation.request().setRead(transfer(offset, size))), size);
    refuseIfLost(IllegalAccess.Kind.LOAD, offset, size);
    return data;
  }

  @Override
  public int peek(int offset, int size) {
    return data(call(conversation.request().setPeek(transfer(offset, size))), size);
  }

  @Override
  public void write(int offset, int size, int value) {
    call(conversation.request().setWrite(transfer(offset, size).setData(value)));
    refuseIfLost(IllegalAccess.Kind.STORE, offset, size);
  }

  private static Transfer.Builder transfer(int offset, int size) {
    return Transfer.newBuilder().setAddress(offset).setSize(size);
  }

  private int data(int data, int size) {
    if (size < Integer.BYTES && data >>> Byte.SIZE * size != 0) {
      lose(
          conversation.fail(
              "it answered a "
                  + size
                  + "-byte read with 0x"
                  + Integer.toHexString(data).toUpperCase(Locale.ROOT)));
      return 0;
    }
    return data;
  }

  private void refuseIfLost(IllegalAccess.Kind kind, int offset, int size) {
    if (lost) {
      slot.board().space().refuse(kind, slot.base() + offset, size, Region.REGISTERS);
    }
  }

  /** Sees a request through its pauses, and gives the data of its last reply. */
  private int call(Request.Builder request) {
    if (lost) {
      return 0;
    }
    depth++;
    try {
      if (depth > Protocol.MAX_NESTING) {
        throw conversation.fail(
            "its outputs come back to its inputs without ever settling; at most "
                + Protocol.MAX_NESTING
                + " requests can be unfinished");
      }
      if (request.hasWake()) {
        wakes.count();
      }
      Reply reply = conversation.exchange(request);
      apply(reply.getEffectsList());
      for (var stall = conversation.new Stall("pauses");
          Conversation.isPaused(reply);
          stall.count()) {
        reply = conversation.exchange(conversation.resume(reply));
        apply(reply.getEffectsList());
      }
      return reply.getData();
    } catch (BridgeException e) {
      lose(e);
      return 0;
    } finally {
      depth--;
    }
  }

  /** Throws the failure, unless it is this model's own and the run is to go on without it. */
  private void lose(BridgeException failure) {
    if (!machineException || !conversation.failedWith(failure)) {
      throw failure;
    }
    if (!lost) {
      lost = true;
      effects.clear();
      slot.board()
          .warn(failure.getMessage() + "; from now on an access to it raises a machine exception");
    }
  }

  private void apply(List<Effect> more) {
    effectsHeld += more.size();
    try {
      if (effectsHeld > Protocol.MAX_EFFECTS) {
        throw conversation.fail(
            "its unfinished replies hold more than " + Protocol.MAX_EFFECTS + " effects");
      }
      effects.addAll(more);
      applyWaiting();
    } finally {
      effectsHeld -= more.size();
    }
  }

  private void applyWaiting() {
    for (Effect effect = effects.poll(); effect != null; effect = effects.poll()) {
      switch (effect.getKindCase()) {
        case OUTPUT -> change(effect.getOutput());
        case SET_TIMER -> set(effect.getSetTimer());
        case CANCEL_TIMER -> timer(effect.getCancelTimer()).cancel();
        case WARNING -> conversation.warn(effect.getWarning());
        case KIND_NOT_SET -> throw conversation.fail("it sent an unknown effect");
      }
    }
  }

  private void change(PortValue output) {
    Runnable change = ports.change(output);
    if (output.getTime() == 0 || output.getTime() == slot.now()) {
      change.run();
    } else if (output.getTime() < slot.now()) {
      throw conversation.fail("it gave an output a time in the past: " + output.getTime() + " ps");
    } else if (++changesToCome > Protocol.MAX_TIMERS) {
      throw conversation.fail(
          "over " + Protocol.MAX_TIMERS + " of its outputs wait for their time");
    } else {
      // Not one of the slot's timers, since a reset of the chip does not undo what a pin did.
      Runnable due =
          () -> {
            changesToCome--;
            change.run();
          };
      slot.board().scheduler().timer(due).at(output.getTime());
    }
  }

  private void set(SetTimer setting) {
    if (setting.getTime() < slot.now()) {
      throw conversation.fail(
          "it asked to wake at a time in the past: "
              + setting.getTime()
              + " ps, when it is "
              + slot.now()
              + " ps");
    }
    timer(setting.getTimer()).at(setting.getTime());
  }

  private Timer timer(int number) {
    if (number < 0 || number >= Protocol.MAX_TIMERS) {
      throw conversation.fail(
          "it used timer "
              + Integer.toUnsignedString(number)
              + ", but the numbers are below "
              + Protocol.MAX_TIMERS);
    }
    return timers.computeIfAbsent(
        number, absent -> slot.timer(() -> call(conversation.request().setWake(number))));
  }

  @Override
  public Runnable save() {
    if (lost) {
      return () -> {};
    }
    Runnable restore = super.save();
    return () -> {
      effects.clear();
      try {
        restore.run();
      } catch (BridgeException e) {
        lose(e);
      }
    };
  }

  @Override
  public void finish() {
    try {
      conversation.end();
    } catch (BridgeException e) {
      lose(e);
    }
  }

  /** A machine exception needs an access, so with that option the loss waits for one. */
  @Override
  public void check() {
    if (!machineException) {
      super.check();
    }
  }
}
