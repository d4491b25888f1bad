package dev.zloop.bus;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a port carries. A <em>signal</em> has a value at all times and reports only changes; a
 * <em>message</em> port reports every value that is sent. Only ports of equal type can be wired.
 */
public final class PortType<T> {
  /** A logic level or an interrupt request; starts false. */
  public static final PortType<Boolean> LEVEL = new PortType<>("level", "", false);

  /** What one side does to a pin; starts floating. */
  public static final PortType<Drive> DRIVE = new PortType<>("drive", "", Drive.FLOATING);

  /** A whole number, such as a priority level; starts 0. */
  public static final PortType<Integer> INTEGER = new PortType<>("integer", "", 0);

  /** Starts stopped. */
  public static final PortType<Clock> CLOCK = new PortType<>("clock", "", Clock.STOPPED);

  /** The settings of a UART's receiver; starts off. */
  public static final PortType<UartFormat> UART_FORMAT =
      new PortType<>("UART format", "", UartFormat.OFF);

  /** What a CAN controller shows to its bus; starts off. */
  public static final PortType<CanNode> CAN_NODE = new PortType<>("CAN node", "", CanNode.OFF);

  /** Several lines with their coming edges; starts low. */
  public static final PortType<Waveform> WAVEFORM = new PortType<>("waveform", "", Waveform.LOW);

  /** Messages that mark a moment and carry one whole number. */
  public static final PortType<Integer> EVENT = new PortType<>("event", "", null);

  public static final PortType<UartFrame> UART_FRAME = new PortType<>("UART frame", "", null);
  public static final PortType<CanFrame> CAN_FRAME = new PortType<>("CAN frame", "", null);
  public static final PortType<CanEvent> CAN_EVENT = new PortType<>("CAN event", "", null);
  public static final PortType<I2cCommand> I2C_COMMAND = new PortType<>("I2C command", "", null);
  public static final PortType<I2cReply> I2C_REPLY = new PortType<>("I2C reply", "", null);
  public static final PortType<SpiFrame> SPI_FRAME = new PortType<>("SPI frame", "", null);
  public static final PortType<SpiReply> SPI_REPLY = new PortType<>("SPI reply", "", null);
  public static final PortType<IllegalAccess> ILLEGAL_ACCESS =
      new PortType<>("illegal access", "", null);
  public static final PortType<ResetCause> RESET = new PortType<>("reset", "", null);

  private final String name;
  private final String unit;
  private final @Nullable T initial;

  private PortType(String name, String unit, @Nullable T initial) {
    this.name = name;
    this.unit = unit;
    this.initial = initial;
  }

  /** A physical quantity in a unit such as {@code "V"}; starts 0. */
  public static PortType<Double> number(String unit) {
    return new PortType<>("number", unit, 0.0);
  }

  /** The unit of a number; empty for every other type. */
  public String unit() {
    return unit;
  }

  /** The value that a signal starts with; empty for messages. */
  public Optional<T> initial() {
    return Optional.ofNullable(initial);
  }

  public boolean isMessage() {
    return initial == null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PortType<?> that && name.equals(that.name) && unit.equals(that.unit);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, unit);
  }

  @Override
  public String toString() {
    return unit.isEmpty() ? name : name + " in " + unit;
  }
}
