package dev.zloop.ecu.internal.stack;

import java.util.List;

/**
 * The functions that are running, innermost first. There is always one.
 *
 * @param gaps the index of each frame whose caller could not be found, although it has one. Such a
 *     frame is the last, or else the next is what its handler interrupted.
 */
public record CallStack(List<Frame> frames, List<Integer> gaps) {}
