package dev.zloop.cpu.internal.translator;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;

import dev.zloop.cpu.internal.interpreter.Interpreter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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

  private static final int MAX_DOUBLINGS = 10;

  private final @Nullable CacheEntry[] @Nullable [] pages = new CacheEntry[PAGES][];

  /** For each page, how often a translation from there has been lost. */
  private final byte[] losses = new byte[PAGES];

  /** The instruction addresses of each translation, by its entry, oldest first. */
  private final Map<Integer, int[]> regions = new LinkedHashMap<>();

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

  Set<Integer> entries() {
    return regions.keySet();
  }

  void add(int entry, RegionCompiler.Result result) {
    int[] addresses = result.addresses();
    weight += addresses.length + CLASS_WEIGHT;
    while (weight > capacity && !regions.isEmpty()) {
      remove(regions.keySet().iterator().next(), true);
    }
    regions.put(entry, addresses);
    CacheEntry cached = at(entry);
    cached.translation = result.translation();
    cached.lowest = entry;
    cached.highest = entry;
    for (int address : addresses) {
      at(address).copies++;
      cached.lowest = Math.min(cached.lowest, address);
      cached.highest = Math.max(cached.highest, address);
    }
  }

  void dropPage(int number, boolean codeChanged) {
    if (pages[number] == null) {
      return;
    }
    for (var region : new ArrayList<>(regions.entrySet())) {
      if (touches(region.getValue(), number)) {
        remove(region.getKey(), codeChanged);
      }
    }
    pages[number] = null;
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

  private void remove(int entry, boolean isLoss) {
    int[] addresses = Objects.requireNonNull(regions.remove(entry));
    weight -= addresses.length + CLASS_WEIGHT;
    for (int address : addresses) {
      at(address).copies--;
    }
    at(entry).translation = null;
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
