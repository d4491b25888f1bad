package dev.zloop.bench.internal.debug;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/** Passes on what is written as text: UTF-8, with any other byte as in ISO 8859-1. */
final class ConsoleStream extends OutputStream {
  private final Consumer<String> console;
  private final CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();

  /** The start of a character whose other bytes are still to come. */
  private ByteBuffer rest = ByteBuffer.allocate(0);

  ConsoleStream(Consumer<String> console) {
    this.console = console;
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int from, int length) {
    rest = ByteBuffer.allocate(rest.remaining() + length).put(rest).put(bytes, from, length).flip();
    CharBuffer text = CharBuffer.allocate(rest.remaining());
    while (decoder.decode(rest, text, false).isError()) {
      text.put((char) (rest.get() & 0xFF));
    }
    if (text.flip().hasRemaining()) {
      console.accept(text.toString());
    }
  }
}
