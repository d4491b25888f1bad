package dev.zloop.cpu.internal.translator;

/**
 * A translation with the code that it was made from.
 *
 * @param addresses of its steps, in order; the first is where it was begun
 * @param span the bytes from the lowest address to the end of the highest instruction, at most
 */
record TranslatedCode(
    Tier tier,
    Translation translation,
    int[] addresses,
    int lowest,
    int span,
    boolean startsWithLoop) {}
