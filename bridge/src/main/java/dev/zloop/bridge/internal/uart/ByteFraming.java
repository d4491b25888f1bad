package dev.zloop.bridge.internal.uart;

import dev.zloop.bus.UartFormat;
import dev.zloop.bus.UartFrame;

/** Framing for a line that carries bytes and nothing else. */
record ByteFraming(String lineName, Outlet outlet, Notices notices) implements Framing {
  @Override
  public void send(UartFrame frame) {
    if (!frame.isBreak()) {
      checkWidth(frame.format());
      outlet.write(frame.data());
    } else if (notices.isFirst("break")) {
      notices.log(
          "the firmware sent a break, which " + lineName + " cannot carry; breaks are left out");
    }
  }

  @Override
  public void listen(UartFormat format) {
    checkWidth(format);
  }

  private void checkWidth(UartFormat format) {
    if (format.dataBits() > Byte.SIZE && notices.isFirst("ninth bit")) {
      notices.log(
          "the firmware uses 9 data bits, but "
              + lineName
              + " carries 8; the ninth is dropped from output and is 0 in input");
    }
  }
}
