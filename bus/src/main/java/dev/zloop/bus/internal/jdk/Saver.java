package dev.zloop.bus.internal.jdk;

import org.jspecify.annotations.Nullable;

/** The snapshot that is being taken, as the code that saves one JDK object sees it. */
public interface Saver {
  /** The steps of a restore that follow the fields, in order. */
  enum Phase {
    /** Whatever depends on nothing else. */
    PLAIN,
    /** Collections that hash or compare their elements, which must be back first. */
    KEYED,
    /** Views, which only check that what they show has come back. */
    VIEWS
  }

  /** Saves something that the object refers to. */
  void follow(@Nullable Object object);

  void onRestore(Phase phase, Runnable restore);

  /** Names the object and the field that holds it. It may be kept. */
  Origin origin();

  default void followAll(@Nullable Object[] objects) {
    for (Object object : objects) {
      follow(object);
    }
  }
}
