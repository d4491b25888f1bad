package dev.zloop.cpu.internal.translator;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;

import dev.zloop.cpu.internal.interpreter.Interpreter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Translations by entry address. One lasts until code that it was made from changes or, once the
 * cache is full, until it is the oldest.
 */
final class TranslationCache {
  private static final int PAGE_BITS = Interpreter.PAGE_BITS;
  private static final int PAGE_BYTES = 1 << PAGE_BITS;
  private static final int PAGES = (ADDRESS_MASK + 1) >> PAGE_BITS;

  /** What a class costs beyond its code, counted in instructions. */
  private static final int CLASS_WEIGHT = 16;

  private static final int LONG_REGION = 32;
  private static final int MAX_DOUBLINGS = 10;

  private final @Nullable CacheEntry[] @Nullable [] pages = new CacheEntry[PAGES][];

  /** For each page, how often a translation from there has been lost. */
  private final byte[] losses = new byte[PAGES];

  /** Oldest first. */
  private final Deque<TranslatedCode> regions = new ArrayDeque<>();

  private final int capacity;
  private int weight;

  TranslationCache(int capacity) {
    this.capacity = capacity;
  }

  CacheEntry at(int address) {
    @Nullable CacheEntry[] page = pages[address >> PAGE_BITS];
    CacheEntry cached = page == null ? null : page[address & (PAGE_BYTES - 1)];
    return cached != null ? cached : create(address);
  }

  /** Code that keeps changing or falling out of the cache must get ever hotter to be translated. */
  int doublingsAt(int address) {
    return losses[address >> PAGE_BITS];
  }

  int size() {
    return regions.size();
  }

  void add(TranslatedCode code) {
    int[] addresses = code.addresses();
    weight += addresses.length + CLASS_WEIGHT;
    while (weight > capacity && !regions.isEmpty()) {
      remove(regions.element(), true);
    }
    regions.add(code);
    if (code.tier() == Tier.OPTIMISED) {
      at(addresses[0]).optimised = code;
    }
    for (int step = 0; step < addresses.length; step++) {
      CacheEntry cached = at(addresses[step]);
      if (code.tier() == Tier.OPTIMISED) {
        cached.copies++;
        cached.inLongRegion |= addresses.length > LONG_REGION;
      } else if (cached.baseline == null) {
        cached.baseline = code;
        cached.step = step;
      }
    }
  }

  void dropPage(int number, boolean codeChanged) {
    if (pages[number] == null) {
      return;
    }
    for (TranslatedCode code : new ArrayList<>(regions)) {
      if (touches(code.addresses(), number)) {
        remove(code, codeChanged);
      }
    }
    pages[number] = null;
  }

  /** Drops a translation so that a better one is made. */
  void drop(TranslatedCode code) {
    if (regions.stream().anyMatch(other -> other == code)) {
      remove(code, false);
    }
  }

  void clear() {
    regions.clear();
    weight = 0;
    Arrays.fill(pages, null);
  }

  private static boolean touches(int[] addresses, int page) {
    for (int address : addresses) {
      if (address >> PAGE_BITS == page) {
        return true;
      }
    }
    return false;
  }

  private void remove(TranslatedCode code, boolean isLoss) {
    regions.removeIf(other -> other == code);
    int entry = code.addresses()[0];
    weight -= code.addresses().length + CLASS_WEIGHT;
    for (int address : code.addresses()) {
      CacheEntry cached = at(address);
      if (code.tier() == Tier.OPTIMISED) {
        cached.copies--;
      } else if (cached.baseline == code) {
        cached.baseline = null;
      }
    }
    if (at(entry).optimised == code) {
      at(entry).optimised = null;
    }
    at(entry).heat = 0;
    if (isLoss) {
      losses[entry >> PAGE_BITS] = (byte) Math.min(doublingsAt(entry) + 1, MAX_DOUBLINGS);
    }
  }

  private CacheEntry create(int address) {
    @Nullable CacheEntry[] page = pages[address >> PAGE_BITS];
    if (page == null) {
      page = new CacheEntry[PAGE_BYTES];
      pages[address >> PAGE_BITS] = page;
    }
    var cached = new CacheEntry();
    page[address & (PAGE_BYTES - 1)] = cached;
    return cached;
  }
}
