package dev.zloop.bus;

/**
 * Makes the plants of one type. Bench files name the type, and {@link java.util.ServiceLoader}
 * finds it.
 */
public interface PlantFactory {
  /** The name of the type, such as {@code "oven"}. */
  String type();

  /** An {@link InputException} reaches the user as a mistake in the bench. */
  Plant create(PlantContext context);
}
