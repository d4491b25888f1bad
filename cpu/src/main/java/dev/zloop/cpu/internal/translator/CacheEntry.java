package dev.zloop.cpu.internal.translator;

import org.jspecify.annotations.Nullable;

/** What the translator knows of an address at which execution arrives. */
final class CacheEntry {
  /** The optimised translation that starts here. */
  @Nullable TranslatedCode optimised;

  /** A baseline translation that holds the instruction, and its step there. */
  @Nullable TranslatedCode baseline;

  int step;

  /** Arrivals since the last review that found no optimised translation. */
  int heat;

  /** The count of instructions at the first of those arrivals. */
  long heatedFrom;

  int reviews;

  /** Whether too little could be translated from here. */
  boolean declined;

  /** How many times the instruction occurs in optimised translations. */
  int copies;

  /** Whether one of those is so long that the interpreter would take a while to reach its entry. */
  boolean inLongRegion;
}
