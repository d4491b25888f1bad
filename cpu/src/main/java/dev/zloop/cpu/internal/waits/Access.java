package dev.zloop.cpu.internal.waits;

/**
 * One load or store by an instruction of a loop.
 *
 * @param isCounter whether it reads a peripheral register that counts by itself
 */
record Access(boolean write, int address, int size, int value, boolean isCounter) {}
