package dev.zloop.bench.internal.expect;

import dev.zloop.bus.Time;

/**
 * What an expectation asks of a signal or a variable, for one who draws it.
 *
 * @param id that of its result
 * @param from like {@code to}, {@link Time#NEVER} for the end of the run
 * @param onceIsEnough whether one moment of the window will do
 */
public record Band(String id, Comparison comparison, long from, long to, boolean onceIsEnough) {}
