package dev.zloop.cpu.internal.translator;

import org.jspecify.annotations.Nullable;

/** What the translator knows of an address at which execution arrives. */
final class CacheEntry {
  @Nullable Translation translation;

  /** The lowest and highest instruction address in the translation. */
  int lowest;

  int highest;

  /** Arrivals that found no translation. */
  int heat;

  /** Whether too little could be translated from here. */
  boolean declined;

  /** How many times the instruction occurs in translations. */
  int copies;
}
