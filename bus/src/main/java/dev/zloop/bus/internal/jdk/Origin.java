package dev.zloop.bus.internal.jdk;

import dev.zloop.bus.InputException;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** An object's class and the field that leads to it, by which a snapshot refuses it. */
public record Origin(Class<?> type, @Nullable Field holder) {
  public InputException cannotSave(String advice) {
    return new InputException(
        "cannot save " + this + "; " + advice + ", or mark the field transient");
  }

  InputException cannotRestore(String reason) {
    return new InputException("cannot restore " + this + ": " + reason);
  }

  @Override
  public String toString() {
    String name = type.getName();
    int lambda = name.indexOf("$$Lambda");
    return (lambda < 0 ? "the " + name : "the lambda made by " + name.substring(0, lambda))
        + " in "
        + (holder == null
            ? "the simulation"
            : holder.getDeclaringClass().getName() + "." + holder.getName());
  }
}
