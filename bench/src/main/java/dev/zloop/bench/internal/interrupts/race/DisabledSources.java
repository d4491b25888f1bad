package dev.zloop.bench.internal.interrupts.race;

import dev.zloop.bench.internal.interrupts.measure.Requests;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.DeclaredSource;
import dev.zloop.bus.internal.RegisterPlace;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.List;

/** Which interrupt sources have their enable bits clear, as a set with a bit for each. */
final class DisabledSources implements Snapshot.Custom {
  /** A module seldom changes an enable bit by itself, so the others are asked only this often. */
  private static final int INSTRUCTIONS_BETWEEN_SURVEYS = 10_000;

  private static final int NO_WRITE = -1;
  private static final long ALL = -1;

  private final transient Chip chip;
  private final transient Requests requests;
  private final transient List<Integer> vectors;

  /** For each byte of register space, the sources of the module that it belongs to. */
  private final transient long[] ofAddress = new long[AddressSpace.REGISTER_SPACE];

  private long disabled;
  private boolean known;
  private long nextSurvey;
  private int writtenAddress = NO_WRITE;
  private int writtenSize;

  /** Whether the register still knows what that write did, which it does not after a restore. */
  private transient boolean isWriteFresh;

  DisabledSources(Chip chip, Requests requests) {
    this.chip = chip;
    this.requests = requests;
    vectors = requests.vectors().stream().limit(Long.SIZE).toList();
  }

  /** A register is about to be written. */
  void writing(int address, int size) {
    writtenAddress = address;
    writtenSize = size;
    isWriteFresh = true;
  }

  /** Call this at a reset. */
  void forget() {
    known = false;
  }

  long disabled() {
    if (!known || writtenAddress != NO_WRITE) {
      update();
    }
    return disabled;
  }

  boolean includes(long set, int vector) {
    int bit = vectors.indexOf(vector);
    return bit >= 0 && (set >>> bit & 1) != 0;
  }

  @Override
  public Runnable save() {
    return () -> isWriteFresh = false;
  }

  private void update() {
    long now = chip.cpu().instructions();
    if (!known) {
      known = true;
      chip.board().slots().forEach(this::findSourcesOf);
      ask(ALL);
    } else if (!isWriteFresh
        || !chip.board().space().isWriteRepeatable(writtenAddress, writtenSize)) {
      boolean surveys = now >= nextSurvey;
      nextSurvey = surveys ? now + INSTRUCTIONS_BETWEEN_SURVEYS : nextSurvey;
      int last = Math.min(writtenAddress + writtenSize, ofAddress.length) - 1;
      ask(surveys ? ALL : ofAddress[writtenAddress] | ofAddress[last]);
    }
    writtenAddress = NO_WRITE;
  }

  private void ask(long among) {
    for (long rest = among; rest != 0; rest &= rest - 1) {
      int i = Long.numberOfTrailingZeros(rest);
      if (i < vectors.size()) {
        DeclaredSource source = requests.source(vectors.get(i));
        disabled =
            source == null || source.isEnabled() ? disabled & ~(1L << i) : disabled | 1L << i;
      }
    }
  }

  private void findSourcesOf(Slot slot) {
    long own = 0;
    for (int i = 0; i < vectors.size(); i++) {
      own |= slot.interruptSources().containsValue(requests.source(vectors.get(i))) ? 1L << i : 0;
    }
    for (RegisterPlace place : slot.registerPlaces()) {
      int start = slot.base() + place.offset();
      for (int at = start; at < Math.min(start + place.size(), ofAddress.length); at++) {
        ofAddress[at] = own;
      }
    }
  }
}
