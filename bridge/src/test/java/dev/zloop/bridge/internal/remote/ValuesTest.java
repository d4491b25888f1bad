package dev.zloop.bridge.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.CanEvent;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.CanNode;
import dev.zloop.bus.Clock;
import dev.zloop.bus.Drive;
import dev.zloop.bus.I2cCommand;
import dev.zloop.bus.I2cReply;
import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.SpiFrame;
import dev.zloop.bus.SpiReply;
import dev.zloop.bus.UartFormat;
import dev.zloop.bus.UartFrame;
import dev.zloop.bus.Waveform;
import dev.zloop.proto.v1.Value;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ValuesTest {
  private static final UartFormat FORMAT = new UartFormat(52_083_333, 9, UartFormat.Parity.ODD);

  private static final Map<PortType<?>, Object> SAMPLES =
      Map.ofEntries(
          Map.entry(PortType.LEVEL, true),
          Map.entry(PortType.number("V"), -0.1),
          Map.entry(PortType.INTEGER, Integer.MIN_VALUE),
          Map.entry(PortType.EVENT, -7),
          Map.entry(PortType.DRIVE, Drive.HIGH),
          Map.entry(PortType.RESET, ResetCause.COP_TOO_EARLY),
          Map.entry(PortType.CLOCK, Clock.ofHertz(7_372_801).changedAt(999_999_937, 32_000_003, 7)),
          Map.entry(PortType.WAVEFORM, Waveform.of(new long[] {5, 9}, new int[] {-1, 2}, 2)),
          Map.entry(PortType.UART_FORMAT, FORMAT),
          Map.entry(PortType.UART_FRAME, UartFrame.character(FORMAT, 0x1A5)),
          Map.entry(PortType.SPI_FRAME, new SpiFrame(0xA55A, 16, 3, true, 125_000)),
          Map.entry(PortType.SPI_REPLY, SpiReply.LATER),
          Map.entry(PortType.I2C_COMMAND, new I2cCommand(I2cCommand.Kind.WRITE, 0x90, 10_000_000)),
          Map.entry(PortType.I2C_REPLY, I2cReply.LOST),
          Map.entry(PortType.CAN_FRAME, CanFrame.parse("1FFFFFFF#8877665544332211_C")),
          Map.entry(
              PortType.CAN_EVENT, new CanEvent(CanEvent.Kind.ENDED, CanFrame.parse("7FF#R3"))),
          Map.entry(
              PortType.CAN_NODE,
              new CanNode(CanNode.Mode.ERROR_ACTIVE, 4_000_000, CanFrame.parse("000#"))),
          Map.entry(
              PortType.ILLEGAL_ACCESS,
              new IllegalAccess(
                  IllegalAccess.Kind.STORE,
                  0xFF0410,
                  2,
                  Region.P_FLASH,
                  0xFF83A2,
                  0x02D0,
                  IllegalAccess.Cause.COLLISION)));

  @Test
  void everyPortTypeCrossesUnchanged() throws IllegalAccessException {
    for (var field : PortType.class.getFields()) {
      assertThat(SAMPLES).containsKey((PortType<?>) field.get(null));
    }
    SAMPLES.forEach((type, value) -> assertThat(thereAndBack(type, value)).isEqualTo(value));
  }

  @SuppressWarnings("unchecked")
  private static <T> T thereAndBack(PortType<T> type, Object value) {
    return Values.decode(type, Values.encode(type, (T) value));
  }

  @Test
  void enumsAreNumberedAsInTheProtocol() {
    assertSameOrder(CanNode.Mode.values(), dev.zloop.proto.v1.CanNode.Mode.values(), "MODE_");
    assertSameOrder(CanEvent.Kind.values(), dev.zloop.proto.v1.CanEvent.Kind.values(), "KIND_");
    assertSameOrder(Drive.values(), dev.zloop.proto.v1.Drive.values(), "DRIVE_");
    assertSameOrder(ResetCause.values(), dev.zloop.proto.v1.ResetCause.values(), "RESET_CAUSE_");
    assertSameOrder(Region.values(), dev.zloop.proto.v1.IllegalAccess.Region.values(), "REGION_");
    assertSameOrder(
        IllegalAccess.Kind.values(), dev.zloop.proto.v1.IllegalAccess.Kind.values(), "KIND_");
    assertSameOrder(
        UartFormat.Parity.values(), dev.zloop.proto.v1.UartFormat.Parity.values(), "PARITY_");
    assertSameOrder(I2cCommand.Kind.values(), dev.zloop.proto.v1.I2cCommand.Kind.values(), "KIND_");
    assertSameOrder(I2cReply.Kind.values(), dev.zloop.proto.v1.I2cReply.Kind.values(), "KIND_");
  }

  private static void assertSameOrder(
      Enum<?>[] ours, com.google.protobuf.ProtocolMessageEnum[] theirs, String prefix) {
    for (Enum<?> constant : ours) {
      assertThat(theirs[constant.ordinal()]).hasToString(prefix + constant.name());
      assertThat(theirs[constant.ordinal()].getNumber()).isEqualTo(constant.ordinal());
    }
  }

  @Test
  void aClockWithNoPeriodIsRefused() {
    Value.Builder value = Value.newBuilder();
    value.getClockBuilder().setRate(1);
    assertThatThrownBy(() -> Values.decode(PortType.CLOCK, value.build()))
        .hasMessage("a clock with a term out of range");
  }
}
