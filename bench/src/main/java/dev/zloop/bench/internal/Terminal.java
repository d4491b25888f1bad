package dev.zloop.bench.internal;

import dev.zloop.bridge.internal.uart.Console;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.bus.internal.text.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/**
 * The standard streams. Output carries only the product of a command, and everything else goes to
 * the error stream. The progress line there gives way to both.
 */
public final class Terminal {
  private static final int PROGRESS_WIDTH = 79;

  /** Which of the streams a person is looking at or typing into. */
  public record Interactive(boolean in, boolean out, boolean err) {
    public static final Interactive NONE = new Interactive(false, false, false);
  }

  private final InputStream in;
  private final OutputStream out;
  private final PrintStream err;
  private final Interactive interactive;
  private int progressShown;
  private boolean midLine;
  private volatile boolean muted;

  public Terminal(InputStream in, OutputStream out, PrintStream err, Interactive interactive) {
    this.in = in;
    this.out = interactive.out() && interactive.err() ? new SharedScreen(out) : out;
    this.err = err;
    this.interactive = interactive;
  }

  /** Has no input, and drops all output. */
  public static Terminal silent() {
    var nowhere = new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    return new Terminal(InputStream.nullInputStream(), nowhere, nowhere, Interactive.NONE);
  }

  /** Shows a message. Names from a file cannot send control codes to the terminal through it. */
  public synchronized void log(String message) {
    clearProgress();
    if (midLine) {
      err.println();
      midLine = false;
    }
    err.println(Printable.of(message));
    err.flush();
  }

  /** Writes the product of a command to standard output. */
  public void print(String text) {
    if (muted) {
      return;
    }
    try {
      out.write(text.getBytes(StandardCharsets.UTF_8));
      out.flush();
    } catch (IOException e) {
      throw new InputException("cannot write to standard output: " + InputFile.reason(e));
    }
  }

  /** While it is muted, {@link #print} does nothing. */
  public void setMuted(boolean muted) {
    this.muted = muted;
  }

  public boolean showsProgress() {
    return interactive.err();
  }

  /** Replaces the progress line, unless the firmware is in the middle of a line of its own. */
  public synchronized void progress(String line) {
    if (interactive.err() && !midLine) {
      String shown = Printable.of(line.substring(0, Math.min(line.length(), PROGRESS_WIDTH)));
      err.print("\r" + shown + " ".repeat(Math.max(0, progressShown - shown.length())));
      err.flush();
      progressShown = Math.max(progressShown, shown.length());
    }
  }

  /** The streams as a UART's link uses them. */
  public Console console() {
    return new Console(in, interactive.in(), out, this::log);
  }

  private void clearProgress() {
    if (progressShown > 0) {
      err.print("\r" + " ".repeat(progressShown) + "\r");
      err.flush();
      progressShown = 0;
    }
  }

  private final class SharedScreen extends OutputStream {
    private final OutputStream screen;

    SharedScreen(OutputStream screen) {
      this.screen = screen;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      synchronized (Terminal.this) {
        clearProgress();
        screen.write(bytes, from, length);
        screen.flush();
        midLine = length == 0 ? midLine : bytes[from + length - 1] != '\n';
      }
    }
  }
}
