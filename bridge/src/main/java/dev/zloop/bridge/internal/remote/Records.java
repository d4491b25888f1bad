package dev.zloop.bridge.internal.remote;

import dev.zloop.bus.Clock;
import dev.zloop.bus.I2cCommand;
import dev.zloop.bus.I2cReply;
import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.Region;
import dev.zloop.bus.SpiFrame;
import dev.zloop.bus.SpiReply;
import dev.zloop.bus.Time;
import dev.zloop.bus.UartFormat;
import dev.zloop.bus.UartFrame;
import dev.zloop.bus.Waveform;
import dev.zloop.proto.v1.Value;
import java.util.Arrays;

/** The values that have several parts. An enum constant's number is its ordinal. */
final class Records {
  private static final int MIN_DATA_BITS = 7;
  private static final int MAX_DATA_BITS = 9;
  private static final int MAX_BREAK_BITS = 65_535;
  private static final long MAX_BIT_TIME = Time.seconds(100);

  private Records() {}

  static <E extends Enum<E>> E constant(Class<E> type, int number) {
    E[] constants = type.getEnumConstants();
    require(number >= 0 && number < constants.length, "an unknown enum number");
    return constants[number];
  }

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  static Value.Builder writeClock(Value.Builder value, Clock clock) {
    Clock.Terms terms = clock.terms();
    value
        .getClockBuilder()
        .setOriginTime(terms.originTime())
        .setOriginTicks(terms.originTicks())
        .setPeriod(terms.period())
        .setRate(terms.rate())
        .setSteps(terms.steps())
        .setFineSteps(terms.fineSteps());
    return value;
  }

  static Clock readClock(Value value) {
    var clock = value.getClock();
    try {
      return Clock.of(
          new Clock.Terms(
              clock.getOriginTime(),
              clock.getOriginTicks(),
              clock.getPeriod(),
              clock.getRate(),
              clock.getSteps(),
              clock.getFineSteps()));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("a clock with a term out of range", e);
    }
  }

  static Value.Builder writeWaveform(Value.Builder value, Waveform waveform) {
    var steps = value.getWaveformBuilder();
    for (int i = 0; i < waveform.size(); i++) {
      steps.addTimes(waveform.time(i)).addBits(waveform.bits(i));
    }
    return value;
  }

  static Waveform readWaveform(Value value) {
    var steps = value.getWaveform();
    var times = new long[steps.getTimesCount()];
    var bits = new int[steps.getBitsCount()];
    Arrays.setAll(times, steps::getTimes);
    Arrays.setAll(bits, steps::getBits);
    return Waveform.of(times, bits, Math.max(times.length, bits.length));
  }

  static Value.Builder writeFormat(Value.Builder value, UartFormat format) {
    return value.setUartFormat(encode(format));
  }

  static UartFormat readFormat(Value value) {
    return decode(value.getUartFormat());
  }

  static Value.Builder writeFrame(Value.Builder value, UartFrame frame) {
    value
        .getUartFrameBuilder()
        .setFormat(encode(frame.format()))
        .setData(frame.data())
        .setBreakBits(frame.breakBits());
    return value;
  }

  static UartFrame readFrame(Value value) {
    var frame = value.getUartFrame();
    UartFormat format = decode(frame.getFormat());
    require(format.isOn(), "a UART frame with no bit time");
    require(
        frame.getBreakBits() >= 0 && frame.getBreakBits() <= MAX_BREAK_BITS,
        "a break of more than " + MAX_BREAK_BITS + " bits");
    return new UartFrame(format, fitting(frame.getData(), format.dataBits()), frame.getBreakBits());
  }

  private static dev.zloop.proto.v1.UartFormat encode(UartFormat format) {
    return dev.zloop.proto.v1.UartFormat.newBuilder()
        .setBitTime(format.bitTime())
        .setDataBits(format.dataBits())
        .setParityValue(format.parity().ordinal())
        .build();
  }

  private static UartFormat decode(dev.zloop.proto.v1.UartFormat format) {
    require(
        format.getDataBits() >= MIN_DATA_BITS && format.getDataBits() <= MAX_DATA_BITS,
        "a UART format without 7 to 9 data bits");
    return new UartFormat(
        bitTime(format.getBitTime()),
        format.getDataBits(),
        constant(UartFormat.Parity.class, format.getParityValue()));
  }

  private static long bitTime(long time) {
    require(time >= 0 && time <= MAX_BIT_TIME, "a bit time outside 0 to 100 s");
    return time;
  }

  private static int fitting(int data, int bits) {
    require(data >>> bits == 0, "data of more than " + bits + " bits");
    return data;
  }

  static Value.Builder writeSpiFrame(Value.Builder value, SpiFrame frame) {
    value
        .getSpiFrameBuilder()
        .setData(frame.data())
        .setBits(frame.bits())
        .setMode(frame.mode())
        .setLsbFirst(frame.lsbFirst())
        .setBitTime(frame.bitTime());
    return value;
  }

  static SpiFrame readSpiFrame(Value value) {
    var frame = value.getSpiFrame();
    int bits = frame.getBits();
    require(bits == Byte.SIZE || bits == Short.SIZE, "an SPI frame of neither 8 nor 16 bits");
    require(frame.getMode() >>> 2 == 0, "an SPI mode outside 0 to 3");
    return new SpiFrame(
        fitting(frame.getData(), bits),
        bits,
        frame.getMode(),
        frame.getLsbFirst(),
        bitTime(frame.getBitTime()));
  }

  static SpiReply readSpiReply(Value value) {
    int data = value.getSpiReply();
    return data == SpiReply.LATER.data() ? SpiReply.LATER : new SpiReply(fitting(data, Short.SIZE));
  }

  static Value.Builder writeI2cCommand(Value.Builder value, I2cCommand command) {
    value
        .getI2CCommandBuilder()
        .setKindValue(command.kind().ordinal())
        .setData(command.data())
        .setBitTime(command.bitTime());
    return value;
  }

  static I2cCommand readI2cCommand(Value value) {
    var command = value.getI2CCommand();
    return new I2cCommand(
        constant(I2cCommand.Kind.class, command.getKindValue()),
        fitting(command.getData(), Byte.SIZE),
        bitTime(command.getBitTime()));
  }

  static Value.Builder writeI2cReply(Value.Builder value, I2cReply reply) {
    value.getI2CReplyBuilder().setKindValue(reply.kind().ordinal()).setData(reply.data());
    return value;
  }

  static I2cReply readI2cReply(Value value) {
    var reply = value.getI2CReply();
    return new I2cReply(
        constant(I2cReply.Kind.class, reply.getKindValue()), fitting(reply.getData(), Byte.SIZE));
  }

  static Value.Builder writeAccess(Value.Builder value, IllegalAccess access) {
    value
        .getIllegalAccessBuilder()
        .setKindValue(access.kind().ordinal())
        .setAddress(access.address())
        .setSize(access.size())
        .setRegionValue(access.region().ordinal())
        .setPc(access.pc())
        .setCcw(access.ccw())
        .setCauseValue(access.cause().ordinal())
        .setMaster(access.master());
    return value;
  }

  static IllegalAccess readAccess(Value value) {
    var access = value.getIllegalAccess();
    return new IllegalAccess(
        constant(IllegalAccess.Kind.class, access.getKindValue()),
        access.getAddress(),
        access.getSize(),
        constant(Region.class, access.getRegionValue()),
        access.getPc(),
        access.getCcw(),
        constant(IllegalAccess.Cause.class, access.getCauseValue()),
        access.getMaster());
  }
}
