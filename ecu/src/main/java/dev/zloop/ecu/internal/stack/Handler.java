package dev.zloop.ecu.internal.stack;

/**
 * A handler that has been entered and has not ended.
 *
 * @param name its vector's
 * @param address its first instruction
 * @param frameAddress SP on entry
 * @param returnAddress the PC that was stacked or, for a machine exception, its cause
 */
public record Handler(
    int vector, String name, int ipl, int address, int frameAddress, int returnAddress) {}
