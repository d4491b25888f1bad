package dev.zloop.ecu.internal.debug;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A function that was linked, with its code from {@code start} up to {@code end}.
 *
 * @param body the first address after the prologue, where a breakpoint on the function belongs
 * @param line the one that opens it
 * @param unit the source file that was compiled to give it
 * @param locals the parameters in order, and the automatic variables that still have a name
 */
public record Subprogram(
    String name,
    int start,
    int end,
    int body,
    @Nullable SourceLine line,
    SourceFile unit,
    Type result,
    List<Local> locals) {
  public Subprogram {
    locals = List.copyOf(locals);
  }
}
