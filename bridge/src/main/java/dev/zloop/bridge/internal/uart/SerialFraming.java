package dev.zloop.bridge.internal.uart;

import dev.zloop.bridge.internal.serial.LineSettings;
import dev.zloop.bridge.internal.serial.LineSettings.Parity;
import dev.zloop.bridge.internal.serial.PluggedLine;
import dev.zloop.bus.Time;
import dev.zloop.bus.UartFormat;
import dev.zloop.bus.UartFrame;
import java.util.OptionalInt;

/** Framing for a serial port, which can follow the firmware's settings and send a break. */
final class SerialFraming implements Framing {
  /** The rate of a port that follows the firmware, until the firmware has chosen one. */
  static final int INITIAL_BAUD = 9600;

  /** Beyond about this, a receiver samples the last bits of a frame in the wrong place. */
  private static final double RATE_TOLERANCE = 0.03;

  private final PluggedLine port;
  private final OptionalInt fixedBaud;
  private final Outlet outlet;
  private final Notices notices;
  private final ByteFraming bytes;
  private UartFormat format = UartFormat.OFF;
  private boolean ninthBit;

  SerialFraming(PluggedLine port, OptionalInt fixedBaud, Outlet outlet, Notices notices) {
    this.port = port;
    this.fixedBaud = fixedBaud;
    this.outlet = outlet;
    this.notices = notices;
    this.bytes = new ByteFraming(port.name(), outlet, notices);
  }

  @Override
  public void send(UartFrame frame) {
    follow(frame.format(), frame.isBreak() ? ninthBit : frame.data() >> Byte.SIZE != 0);
    if (frame.isBreak() && !port.isPseudoTerminal()) {
      int millis = (int) (frame.breakBits() * format.bitTime() / Time.millis(1) + 1);
      outlet.control(() -> port.sendBreak(millis));
    } else if (carriesNinthBit()) {
      outlet.write(frame.data());
    } else {
      bytes.send(frame);
    }
  }

  @Override
  public void listen(UartFormat receiving) {
    follow(receiving, ninthBit);
    if (!carriesNinthBit()) {
      bytes.listen(receiving);
    }
  }

  private boolean carriesNinthBit() {
    return format.dataBits() > Byte.SIZE && fixedBaud.isEmpty() && !port.isPseudoTerminal();
  }

  private void follow(UartFormat next, boolean nextNinthBit) {
    if (next.equals(format) && nextNinthBit == ninthBit) {
      return;
    }
    format = next;
    ninthBit = nextNinthBit;
    LineSettings wanted = settingsFor(next, nextNinthBit);
    if (fixedBaud.isEmpty()) {
      outlet.control(() -> port.configure(wanted));
    }
    if (!port.isPseudoTerminal()) {
      reportDifferences(wanted);
    }
  }

  private void reportDifferences(LineSettings wanted) {
    if (fixedBaud.isPresent()) {
      if (format.parity() != UartFormat.Parity.NONE && notices.isFirst("parity")) {
        notices.log(
            "the firmware uses parity, but "
                + port.name()
                + " stays at "
                + LineSettings.plain(fixedBaud.getAsInt())
                + "; leave out @BAUD to follow the firmware");
      }
      return;
    }
    if (Math.abs(wanted.baud() / baud(format) - 1) > RATE_TOLERANCE && notices.isFirst("rate")) {
      notices.log(
          "the firmware runs at "
              + Math.round(baud(format))
              + " baud, and "
              + port.name()
              + " at the nearest standard rate, "
              + wanted.baud()
              + "; add @BAUD to choose another");
    }
    if (carriesNinthBit() && notices.isFirst("ninth bit")) {
      notices.log(
          port.name()
              + " sends the ninth data bit as mark or space parity, but cannot receive it:"
              + " it is 0 in input, and a character whose ninth bit differs from the last one sent may read as 0");
    }
  }

  static LineSettings settingsFor(UartFormat format, boolean ninthBit) {
    int baud = LineSettings.nearestStandardRate(baud(format));
    if (format.dataBits() > Byte.SIZE) {
      return new LineSettings(baud, Byte.SIZE, ninthBit ? Parity.MARK : Parity.SPACE);
    }
    Parity parity =
        switch (format.parity()) {
          case NONE -> Parity.NONE;
          case EVEN -> Parity.EVEN;
          case ODD -> Parity.ODD;
        };
    return new LineSettings(baud, format.dataBits(), parity);
  }

  private static double baud(UartFormat format) {
    return (double) Time.seconds(1) / format.bitTime();
  }
}
