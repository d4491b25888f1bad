package dev.zloop.bench.internal.check.learn;

import java.util.Set;

/**
 * A stretch of the run in which an event of {@code source} is to be tried.
 *
 * @param interrupted the vector whose handler it is to interrupt, or {@link Masks#MAIN}
 * @param start an arrival at this time is served before the first of the accesses
 * @param lastEvent the source's latest real request before that, or {@code Time.NEVER}
 * @param sites the instructions whose accesses conflict with the handler's
 * @param rank how many earlier episodes have the least tried of those instructions
 */
public record Episode(
    Source source,
    int interrupted,
    long start,
    long lastEvent,
    Set<Integer> sites,
    MainLoop loop,
    int rank) {}
