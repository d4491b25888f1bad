package dev.zloop.ecu.internal.place;

import dev.zloop.ecu.internal.debug.Subprogram;
import java.util.List;
import java.util.Optional;

/** A running function, whose own names come before those of the whole firmware. */
public interface Scope {
  /** That of a debugger outside every function. */
  Scope GLOBAL =
      new Scope() {
        @Override
        public Optional<Subprogram> function() {
          return Optional.empty();
        }

        @Override
        public List<Variable> locals() {
          return List.of();
        }
      };

  Optional<Subprogram> function();

  /** The parameters in order, and then the automatic variables. */
  List<Variable> locals();
}
