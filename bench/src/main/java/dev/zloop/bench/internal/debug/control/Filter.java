package dev.zloop.bench.internal.debug.control;

import dev.zloop.bus.InputException;
import java.util.stream.Stream;

/** The events at which the user can ask to stop, which the protocol calls exception filters. */
public enum Filter {
  MACHINE_EXCEPTION("machineException", "Machine exceptions", true),
  COP_RESET("copReset", "COP resets", true),
  FAILED_CHECK("failedCheck", "Failed checks", true),
  INTERRUPT("interrupt", "Interrupts", false),
  END("end", "End of the run", false);

  private final String id;
  private final String label;
  private final boolean onByDefault;

  Filter(String id, String label, boolean onByDefault) {
    this.id = id;
    this.label = label;
    this.onByDefault = onByDefault;
  }

  public static Filter withId(String id) {
    return Stream.of(values())
        .filter(each -> each.id.equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "no filter \""
                        + id
                        + "\"; there are "
                        + Stream.of(values()).map(Filter::id).toList()));
  }

  public String id() {
    return id;
  }

  public String label() {
    return label;
  }

  public boolean isOnByDefault() {
    return onByDefault;
  }
}
