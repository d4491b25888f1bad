package dev.zloop.bench.internal.control;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.probe.RegisterFile;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.recording.Track;
import dev.zloop.bridge.internal.remote.Values;
import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.place.Variable;
import dev.zloop.proto.v1.ClientCommand;
import dev.zloop.proto.v1.Value;
import dev.zloop.proto.v1.WriteMemoryRequest;
import java.math.BigInteger;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Carries out the calls that change a bench, records them, and makes them again in a replay. */
public final class ClientCommands implements Hooks {
  private static final String CHANNEL = "control";
  private static final int MAX_TRANSFER = 1 << 19;

  private final transient RunningBench bench;
  private transient @Nullable Track track;
  private transient boolean isQueued;
  private transient Inbox.@Nullable Channel queue;

  public ClientCommands(RunningBench bench) {
    this.bench = bench;
    if (bench.inbox().journal().holds(CHANNEL)) {
      useQueue();
    }
  }

  /** Says, during the check, that commands will come through the inbox. */
  public void useQueue() {
    isQueued = true;
    // A client can send at any time, so the far ends are there from the start.
    bench.ecus().forEach(ecu -> ecu.chip().board().uarts().forEach(ecu.chip().board()::uartSender));
  }

  @Override
  public void open() {
    if (isQueued) {
      queue = bench.inbox().open(CHANNEL, Inbox.Timing.LIVE, new Queued());
    }
  }

  /**
   * From any thread, for a client that does not stop the run: the command enters after a slice. It
   * must be one that the bench can carry out.
   *
   * @return false if the queue is full, or takes no more
   */
  public boolean offer(ClientCommand command) {
    return queue != null && queue.offer(command.toByteArray(), Duration.ZERO);
  }

  /**
   * @throws InputException for a bad name or value, and then nothing has changed
   */
  public void execute(ClientCommand.Builder command) {
    command.setTime(target(command.build()).chip().now());
    apply(command.build());
    if (!bench.inbox().isReplay()) {
      track = track == null ? bench.inbox().journal().track(CHANNEL) : track;
      track.entered(bench.simulation().lockstep().now(), command.build().toByteArray(), false);
    }
  }

  private EcuNode target(ClientCommand command) {
    return switch (command.getKindCase()) {
      case RESET -> bench.ecu(command.getReset().getEcu());
      case WRITE_REGISTERS -> bench.ecu(command.getWriteRegisters().getEcu());
      default -> bench.split(subject(command)).getKey();
    };
  }

  private static String subject(ClientCommand command) {
    return switch (command.getKindCase()) {
      case WRITE_MEMORY -> command.getWriteMemory().getPlace();
      case WRITE_PORT -> command.getWritePort().getPort();
      case SEND_UART -> command.getSendUart().getUart();
      default -> throw new InputException("this zloop does not know the command");
    };
  }

  private void apply(ClientCommand command) {
    Chip chip = target(command).chip();
    switch (command.getKindCase()) {
      case RESET ->
          chip.reset(command.getReset().getPowerOn() ? ResetCause.POWER_ON : ResetCause.PIN);
      case WRITE_REGISTERS ->
          RegisterFile.write(chip.cpu(), command.getWriteRegisters().getValuesMap());
      case WRITE_MEMORY -> write(chip, name(command), command.getWriteMemory());
      case WRITE_PORT -> drive(chip, name(command), command.getWritePort().getValue());
      default ->
          chip.board()
              .uartSender(chip.board().uart(name(command)))
              .send(command.getSendUart().getData().toByteArray());
    }
  }

  private String name(ClientCommand command) {
    return bench.split(subject(command)).getValue();
  }

  private static void write(Chip chip, String place, WriteMemoryRequest request) {
    byte[] data = request.getData().toByteArray();
    Variable variable = chip.variable(place);
    if (!request.getValue().isEmpty() && data.length == 0) {
      variable.write(request.getValue());
      return;
    }
    if (!request.getValue().isEmpty()) {
      throw new InputException("give either bytes or a value");
    }
    if (variable.isBitField()) {
      throw new InputException(place + " is a bit field, which takes a value and no bytes or size");
    }
    write(chip, variable.address(), data);
  }

  /** Up to four bytes are one access, as a 16-bit register needs; more are written one by one. */
  public static void write(Chip chip, int address, byte[] data) {
    chip.requireMapped(address, requireLength(data.length));
    if (data.length <= Integer.BYTES) {
      chip.poke(address, data.length, new BigInteger(1, data).intValue());
      return;
    }
    for (int i = 0; i < data.length; i++) {
      chip.poke(address + i, 1, Byte.toUnsignedInt(data[i]));
    }
  }

  public static int requireLength(int length) {
    if (length < 1 || length > MAX_TRANSFER) {
      throw new InputException(
          "a transfer has 1 to "
              + MAX_TRANSFER
              + " bytes, not "
              + Integer.toUnsignedString(length));
    }
    return length;
  }

  private static void drive(Chip chip, String name, Value value) {
    Wire<?> port = chip.pins().freeInput(name, value.hasNumber());
    if (port.type().equals(PortType.DRIVE) && value.hasLevel()) {
      port.as(PortType.DRIVE).set(Drive.of(value.getLevel()));
    } else {
      set(name, port, value);
    }
  }

  private static <T> void set(String name, Wire<T> port, Value value) {
    T decoded;
    try {
      decoded = Values.decode(port.type(), value);
    } catch (IllegalArgumentException e) {
      throw new InputException(name + " cannot take " + e.getMessage());
    }
    port.set(decoded);
  }

  private final class Queued implements Inbox.Recipient {
    @Override
    public boolean hasRoom() {
      return true;
    }

    @Override
    public void accept(Inbox.Entry entry) {
      try {
        ClientCommand command = ClientCommand.parseFrom(entry.payload());
        Chip chip = target(command).chip();
        if (bench.hasNamedEcus() && chip.now() < command.getTime()) {
          bench.simulation().lockstep().runAhead(chip, command.getTime());
        }
        apply(command);
      } catch (InvalidProtocolBufferException | InputException e) {
        throw new InputException(
            "the client's command at "
                + Time.format(entry.time())
                + (bench.inbox().isReplay() ? " cannot be replayed: " : " failed: ")
                + e.getMessage());
      }
    }
  }
}
