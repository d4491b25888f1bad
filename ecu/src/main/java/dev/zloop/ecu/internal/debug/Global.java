package dev.zloop.ecu.internal.debug;

import org.jspecify.annotations.Nullable;

/**
 * A variable at a fixed address: a global, a static, or a register that a header declares.
 *
 * @param unit the source file that was compiled to give it
 * @param function the one that a static local belongs to
 * @param external whether other source files can name it
 */
public record Global(
    String name,
    Type type,
    int address,
    SourceFile unit,
    @Nullable String function,
    boolean external) {
  /** The first address after the variable. */
  public int end() {
    return address + type.size();
  }

  /** Such as {@code Task_CAN::count} for a static local, and otherwise the name. */
  public String qualifiedName() {
    return function == null ? name : function + "::" + name;
  }
}
