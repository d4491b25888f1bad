package dev.zloop.bench.internal.check.trace;

/**
 * Something other than a store to memory that has come of shared data.
 *
 * @param slot tells those of one place apart: a register's ordinal, a local's offset, or a count
 */
public record Effect(Kind kind, Trace.Position position, int slot, int value, Origins origins) {
  /** What it is. */
  public enum Kind {
    /** A value in a CPU register. It is a result if no instruction ever takes it. */
    REGISTER,
    /** The same, on the stack. */
    LOCAL,
    /** A branch; the value is 1 if it is taken. */
    BRANCH,
    /** One of the values that an instruction sends to a peripheral. */
    OUTPUT
  }

  /** The same for the same effect in any run of an experiment. */
  public record Key(Kind kind, boolean byHandler, int callSite, int pc, int slot) {}

  /** A later value in a function's register or local replaces the earlier, as a retry needs. */
  public Key key() {
    return new Key(
        kind,
        position.role() == Trace.Role.HANDLER,
        position.frame().returnAddress,
        isValue() ? 0 : position.pc(),
        kind == Kind.LOCAL ? slot - position.frame().base : slot);
  }

  public boolean isValue() {
    return kind == Kind.REGISTER || kind == Kind.LOCAL;
  }
}
