package dev.zloop.peripherals.internal.flag;

import dev.zloop.bus.Field;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** An interrupt request that is high while one of its write-1-to-clear flags is set and enabled. */
public final class FlagRequest {
  private final Field flags;
  private final int own;
  private final IntSupplier enables;
  private final Output<Boolean> request;
  private final InterruptSource source;
  private final PeripheralContext context;

  /** The enables, if they lie as the flags do. Reading them from here saves an indirect call. */
  private transient @Nullable Field gate;

  /** For enables that lie as their flags do. {@code own} picks the flags of this request. */
  public FlagRequest(PeripheralContext context, String port, Field flags, int own, Field enables) {
    this(context, port, flags, own, enables, () -> {});
  }

  /** The same, with an action for a flag that fault injection has set. */
  public FlagRequest(
      PeripheralContext context,
      String port,
      Field flags,
      int own,
      Field enables,
      Runnable injected) {
    this(context, port, flags, own, enables::get, injected);
    enables.onChange(this::update);
    source.gatedBy(flags, enables, own);
    gate = enables;
  }

  /**
   * @param enables the flags that are enabled; the model calls {@link #update} when they change
   * @param injected lets the model act on a flag that fault injection has set
   */
  public FlagRequest(
      PeripheralContext context,
      String port,
      Field flags,
      int own,
      IntSupplier enables,
      Runnable injected) {
    this.context = context;
    this.flags = flags;
    this.own = own;
    this.enables = enables;
    request = context.output(port, PortType.LEVEL);
    flags.onChange(this::update);
    source =
        context
            .interruptSource(request, () -> enabled() != 0)
            .flaggedBy(flags, this::enabled)
            .carrying(() -> InjectedFlag.waiting(flags.get() & enabled()))
            .raisedBy(
                number -> {
                  int flag = InjectedFlag.mask(number, enabled() == 0 ? own : enabled()) & own;
                  raise(flag);
                  injected.run();
                  return flag != 0;
                });
  }

  /** Sets these flags, and counts as lost the enabled ones that were set already. */
  public void raise(int mask) {
    if (gate == null) {
      source.lost(Integer.bitCount(flags.get() & mask & enabled()));
    } else if ((mask & own) != 0) {
      source.happened(mask & own, 1, context.now());
    }
    flags.set(flags.get() | mask);
  }

  /** Drives the request. A reset needs this call, since it changes the flags silently. */
  public void update() {
    request.set((flags.get() & enabled()) != 0);
  }

  private int enabled() {
    return (gate == null ? enables.getAsInt() : gate.get()) & own;
  }
}
