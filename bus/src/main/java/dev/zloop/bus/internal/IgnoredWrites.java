package dev.zloop.bus.internal;

import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.internal.text.Hex;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Explains, once for each cause, the writes that one register does not take. */
public final class IgnoredWrites {
  /** The fact that holds the address of the instruction that used up a register's one write. */
  public static final String FIRST_WRITE = "first_write";

  private final Slot owner;
  private final String register;
  private final int size;
  private final Set<String> explained = new HashSet<>();
  private int firstWriter;

  IgnoredWrites(Slot owner, String register, int size) {
    this.owner = owner;
    this.register = register;
    this.size = size;
  }

  /** The instruction now executing uses up the one write. */
  void noteFirstWrite() {
    firstWriter = owner.board().space().pc();
  }

  /** {@code field} is null if the whole register is locked. */
  void locked(@Nullable String field, int data, String reason) {
    if (explained.add(reason)) {
      warn(warning(field, "ignores the write of " + hex(data) + ", because " + reason));
    }
  }

  void writtenAgain(String field, int data) {
    if (explained.add(FIRST_WRITE)) {
      Diagnostic warning =
          needingSpecialMode(field, data, "it takes only the first write after a reset");
      // A model in another process has no CPU to ask.
      warn(firstWriter == 0 ? warning : warning.withFact(FIRST_WRITE, firstWriter));
    }
  }

  void specialModeOnly(String field, int data) {
    if (explained.add("special mode")) {
      warn(needingSpecialMode(field, data, "it is read-only"));
    }
  }

  private Diagnostic needingSpecialMode(String field, int data, String rule) {
    return warning(
        field,
        owner.specialMode()
            ? "takes the write of " + hex(data) + " only in special mode; with no debugger " + rule
            : "ignores the write of "
                + hex(data)
                + ": "
                + rule
                + ", except in special mode, as under a debugger");
  }

  private Diagnostic warning(@Nullable String field, String text) {
    String subject = field == null || register.endsWith(field) ? register : register + "." + field;
    return Diagnostic.warning(subject + " " + text);
  }

  private void warn(Diagnostic warning) {
    owner.warn(register + " " + explained.size(), warning.withFact("register", register));
  }

  private String hex(int data) {
    return Hex.of(data & (int) ((1L << Byte.SIZE * size) - 1), 2 * size);
  }
}
