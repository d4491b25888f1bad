package dev.zloop.bench.internal.master;

import dev.zloop.bus.I2cCommand;
import dev.zloop.bus.I2cReply;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Writes, and after a repeated start reads. A start, an acknowledge and a stop each take one bit.
 */
final class I2cMaster extends ScriptedMaster {
  private final long timeout;
  private final Output<I2cCommand> commands;
  private final Timer byteShifted;
  private final Timer givingUp;
  private final Timer stop;

  /** The bytes of the transfer that are still to come. */
  private final Deque<I2cCommand> steps = new ArrayDeque<>();

  private int bytesWritten;
  private boolean sending;
  private int repliesOwed;
  private boolean acknowledged;
  private int incoming;
  private Status status = Status.OK;
  private String detail = "";

  /** {@code timeout} is the longest that a slave may hold SCL low. */
  I2cMaster(PeripheralContext context, Script script, long timeout) {
    super(context, script);
    this.timeout = timeout;
    commands = context.output("command", PortType.I2C_COMMAND);
    context.input("reply", PortType.I2C_REPLY).onChange(this::replied);
    byteShifted = context.timer(this::sendByte);
    givingUp =
        context.timer(
            () -> end(Status.TIMEOUT, "the slave held SCL low for " + Time.format(timeout)));
    stop = context.timer(this::sendStop);
  }

  @Override
  void begin() {
    Script.Transfer transfer = transfer();
    if (!transfer.sent().isEmpty() || transfer.reads() == 0) {
      add(I2cCommand.Kind.START, transfer.address() << 1);
      transfer.sent().forEach(data -> add(I2cCommand.Kind.WRITE, data));
    }
    if (transfer.reads() > 0) {
      add(I2cCommand.Kind.START, transfer.address() << 1 | 1);
      for (int left = transfer.reads(); left > 0; left--) {
        add(left == 1 ? I2cCommand.Kind.READ_LAST : I2cCommand.Kind.READ, 0);
      }
    }
    bytesWritten = 0;
    shiftAfter(0);
  }

  private void add(I2cCommand.Kind kind, int data) {
    steps.add(new I2cCommand(kind, data, script.bitTime()));
  }

  private void shiftAfter(int bits) {
    int start = steps.element().kind() == I2cCommand.Kind.START ? 1 : 0;
    byteShifted.after((bits + start + Byte.SIZE) * script.bitTime());
  }

  private void sendByte() {
    acknowledged = false;
    incoming = 0xFF;
    sending = true;
    commands.set(steps.element());
    sending = false;
    if (repliesOwed == 0) {
      endByte();
    } else {
      givingUp.after(timeout);
    }
  }

  private void replied(I2cReply reply) {
    if (reply.kind() == I2cReply.Kind.LATER) {
      repliesOwed += sending ? 1 : 0;
    } else if (sending || repliesOwed > 0) {
      acknowledged |= reply.kind() == I2cReply.Kind.ACK;
      incoming &= reply.data();
      if (!sending && --repliesOwed == 0) {
        givingUp.cancel();
        endByte();
      }
    }
  }

  private void endByte() {
    I2cCommand.Kind kind = steps.remove().kind();
    bytesWritten += kind == I2cCommand.Kind.WRITE ? 1 : 0;
    if (kind == I2cCommand.Kind.READ || kind == I2cCommand.Kind.READ_LAST) {
      received.add(incoming);
    } else if (!acknowledged) {
      end(
          Status.REFUSED,
          "no acknowledge of "
              + (kind == I2cCommand.Kind.START ? "the address" : "byte " + bytesWritten));
      return;
    }
    if (steps.isEmpty()) {
      end(Status.OK, "");
    } else {
      shiftAfter(1);
    }
  }

  private void end(Status how, String why) {
    status = how;
    detail = why;
    steps.clear();
    repliesOwed = 0;
    stop.after(2 * script.bitTime());
  }

  private void sendStop() {
    commands.set(new I2cCommand(I2cCommand.Kind.STOP, 0, script.bitTime()));
    finish(status, detail, script.bitTime());
  }
}
