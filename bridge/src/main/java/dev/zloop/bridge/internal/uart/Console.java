package dev.zloop.bridge.internal.uart;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.Consumer;

/**
 * The process's standard streams, which a link never closes.
 *
 * @param notices takes one-line messages for the user, always on the simulation thread
 */
public record Console(
    InputStream in, boolean inIsTerminal, OutputStream out, Consumer<String> notices) {
  /** For {@code in}, where standard input has another use. Such a link can be saved. */
  public static final InputStream NO_INPUT = InputStream.nullInputStream();
}
