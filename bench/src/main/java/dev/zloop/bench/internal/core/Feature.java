package dev.zloop.bench.internal.core;

import dev.zloop.bench.internal.config.Key;
import java.util.List;
import java.util.function.Function;

/**
 * Something that a bench can do.
 *
 * @param <T> what it belongs to: a {@link EcuNode} or the whole {@link RunningBench}
 * @param keys its keys in the bench file, with their flags
 * @param factory reads those keys and makes the hooks for one run
 */
public record Feature<T>(List<Key> keys, Function<T, Hooks> factory) {}
