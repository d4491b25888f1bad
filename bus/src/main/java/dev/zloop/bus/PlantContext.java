package dev.zloop.bus;

/**
 * Where a plant declares itself while it is being constructed. zloop implements this interface and
 * those that it returns; they may gain methods.
 */
public interface PlantContext {
  String name();

  Settings settings();

  /** The step that the bench gives, in picoseconds, or 0 if it leaves the choice to the plant. */
  long step();

  /** Names the step to use if the bench gives none. */
  void preferStep(long step);

  /** Declares that steps may end early. Means and edges then arrive one step late. */
  void returnEarly();

  /** An input that holds its value at the start of the step. Messages come as edges. */
  <T> PlantInput<T> input(String name, PortType<T> type);

  /** As above, for a signal that is {@code idle} while nothing drives it. */
  <T> PlantInput<T> input(String name, PortType<T> type, T idle);

  /** An input signal that also gives each change within the step. */
  <T> PlantInput<T> edges(String name, PortType<T> type);

  /** A level or a number, given as its mean over the step; a level counts as 0 or 1. */
  PlantInput<Double> mean(String name, PortType<?> type);

  /** The last value that a step gives a signal is the one that the bench sees. */
  <T> Output<T> output(String name, PortType<T> type);

  <T> Output<T> output(String name, PortType<T> type, T initial);

  /** Tells the user. A text is shown once. */
  void warn(String message);
}
