package dev.zloop.peripherals.internal.cpmu;

import dev.zloop.bus.Field;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;

/** A write-1-to-clear flag, its enable bit and the request that the two make. */
final class InterruptFlag {
  private final PeripheralContext context;
  private final Field flag;
  private final Field enable;
  private final Output<Boolean> request;
  private final InterruptSource source;

  InterruptFlag(PeripheralContext context, Field flag, Field enable, String port) {
    this.context = context;
    this.flag = flag;
    this.enable = enable;
    request = context.output(port, PortType.LEVEL);
    source = context.interruptSource(request, enable::isSet).flaggedBy(flag, enable::get);
    source.gatedBy(flag, enable, 1);
    source.raisedBy(
        value -> {
          raise();
          return true;
        });
    flag.onChange(this::updateRequest);
    enable.onChange(this::updateRequest);
  }

  void raise() {
    raise(1, context.now());
  }

  /** The flag holds one event, so the others are lost. */
  void raise(long events, long firstTime) {
    source.happened(1, events, firstTime);
    flag.set(true);
  }

  /** Gives a status bit its value, and raises the flag if that is a change. */
  void track(Field status, boolean value) {
    if (status.isSet() != value) {
      status.set(value);
      raise();
    }
  }

  boolean isSet() {
    return flag.isSet();
  }

  boolean isEnabled() {
    return enable.isSet();
  }

  /** Whether raising the flag now would make a new request. */
  boolean isAwaited() {
    return enable.isSet() && !flag.isSet();
  }

  void onChange(Runnable action) {
    flag.onChange(action);
    enable.onChange(action);
  }

  void updateRequest() {
    request.set(flag.isSet() && enable.isSet());
  }
}
