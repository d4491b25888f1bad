package dev.zloop.bench.internal.database;

import java.util.List;

/**
 * A CAN message or a LIN frame. Its data is a long, with the first byte at the top.
 *
 * @param length in bytes
 * @param period in picoseconds; 0 if it has none
 * @param delay when it is first sent
 */
public record Message(
    String name,
    int id,
    boolean extended,
    int length,
    List<String> senders,
    long period,
    long delay,
    List<Signal> signals) {}
