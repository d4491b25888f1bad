package dev.zloop.bus;

import java.util.List;

/** One input of a plant during a step. */
public interface PlantInput<T> {
  /** A change or a message, with its time in picoseconds. */
  record Edge<T>(long time, T value) {}

  /** A signal's value at the start of the step, before any edge; or its mean. */
  T get();

  /** The edges from the start of the step to just before its end, in order. */
  List<Edge<T>> edges();
}
