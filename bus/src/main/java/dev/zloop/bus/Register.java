package dev.zloop.bus;

import dev.zloop.bus.internal.api.Internal;
import java.util.function.BooleanSupplier;
import java.util.function.LongBinaryOperator;
import java.util.function.LongSupplier;

/** A declared register. Bits that belong to no field read as 0 and ignore writes. */
public interface Register {
  /** Sets the reset value, which is otherwise 0. */
  Register resetTo(int value);

  /** Makes only a power-on reset change this register. */
  Register keptOnReset();

  /**
   * For registers that share an address: the first one declared that is visible takes the access.
   */
  Register visibleWhen(BooleanSupplier visible);

  /** Ignores writes unless {@code allowed} was true just before the access. */
  Register writableWhen(BooleanSupplier allowed);

  /** As {@link Field#writableWhen(BooleanSupplier, String)}, for every field. */
  Register writableWhen(BooleanSupplier allowed, String reason);

  /** Runs once after each read by firmware, whatever its width, and never for a debugger's read. */
  Register onRead(Runnable action);

  /**
   * Lets zloop skip a loop that only polls this register. {@code time} is asked just after a read,
   * and promises that the read changed nothing that firmware can see, and that further reads before
   * that time give the same value and have no further effect. The promise ends by itself at any
   * timer, change of an input or write; {@link Time#NEVER} means that nothing else ends it, and 0
   * promises nothing.
   *
   * <p>Without this, a register is taken to be steady only if it has no {@link #onRead}, {@link
   * #visibleWhen} or {@link Field#readsAs}, and its model no {@link Registers#beforeAccess}.
   */
  Register steadyUntil(LongSupplier time);

  /**
   * Lets zloop skip a loop that polls this counter. Given a lowest and a highest value, {@code
   * time} promises as {@link #steadyUntil} does, but only that reads stay between the two.
   */
  @Internal
  default Register withinUntil(LongBinaryOperator time) {
    return this;
  }

  /**
   * Lets zloop skip a loop that writes this register, if the write changes no bit that can be read.
   * While {@code condition} holds, such a loop leaves the model as its last iteration alone would.
   * Without this, that is assumed only where nothing hears of the write.
   */
  @Internal
  default Register repeatableWhen(BooleanSupplier condition) {
    return this;
  }

  /** Runs once after each accepted write, after the actions of its fields. */
  Register onWrite(Runnable action);

  Field field(String name, int lowestBit, int bits, Access access);

  default Field field(String name, int lowestBit, int bits) {
    return field(name, lowestBit, bits, Access.READ_WRITE);
  }

  default Field flag(String name, int bit, Access access) {
    return field(name, bit, 1, access);
  }

  default Field flag(String name, int bit) {
    return field(name, bit, 1);
  }
}
