package dev.zloop.ecu.internal.place;

import dev.zloop.ecu.internal.debug.Subprogram;
import java.util.List;
import java.util.Optional;

/** A running function, whose own names come before those of the whole firmware. */
public interface Scope {
  Optional<Subprogram> function();

  /** The parameters in order, and then the automatic variables. */
  List<Variable> locals();
}
