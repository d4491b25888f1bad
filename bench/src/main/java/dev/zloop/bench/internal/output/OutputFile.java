package dev.zloop.bench.internal.output;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.OperatingSystem;
import dev.zloop.bus.internal.text.Descriptors;
import dev.zloop.bus.internal.text.InputFile;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * A file of text or of bytes that appears whole or not at all. It is written under a temporary name
 * beside its place, and an earlier file of the same name stays until {@link #commit}. A device or a
 * pipe is written directly.
 */
public final class OutputFile implements AutoCloseable {
  private static final int BUFFER = 1 << 16;
  private static final int PROBE_BYTES = 4096;

  private final Path name;
  private final Path target;
  private final @Nullable Path temporary;
  private final OutputStream stream;
  private final Writer writer;

  /** Opens the file at once, so that a place that cannot be written is found before a long run. */
  public OutputFile(Path name) {
    this.name = name;
    try {
      boolean exists = Files.exists(name);
      boolean direct = exists && isStream(name);
      if (Files.isDirectory(name)) {
        throw InputException.in(name, "cannot write it: this is a folder");
      }
      if (exists && !Files.isWritable(name)) {
        throw InputException.in(name, "cannot write it: permission denied");
      }
      target = exists && !direct ? name.toRealPath() : name;
      temporary = direct ? null : temporaryBeside(target);
      if (!direct) {
        requireRoomBeside(target);
      }
      if (exists && !direct && OperatingSystem.current().locksOpenFiles()) {
        requireNotHeld(name);
      }
      stream =
          temporary == null
              ? Descriptors.append(target)
              : Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW);
      writer = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), BUFFER);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static Path temporaryBeside(Path file) {
    return file.resolveSibling(".zloop-" + Long.toHexString(new Random().nextLong()) + ".part");
  }

  /** Finds out now what would otherwise show only when the finished file is put in its place. */
  static void requireNotHeld(Path file) {
    try {
      Files.newOutputStream(file, StandardOpenOption.APPEND).close();
    } catch (IOException e) {
      throw InputException.in(
          file,
          "cannot write it: "
              + InputFile.reason(e)
              + "; if a program such as Excel has it open, close it there");
    }
  }

  /** A full disk still has room for an empty file. */
  private static void requireRoomBeside(Path file) throws IOException {
    Path probe = temporaryBeside(file);
    try {
      Files.write(probe, new byte[PROBE_BYTES], StandardOpenOption.CREATE_NEW);
    } finally {
      Files.deleteIfExists(probe);
    }
  }

  /** A file that was kept private stays so when it is replaced. */
  static void copyPermissions(Path from, Path to) {
    try {
      Files.setPosixFilePermissions(to, Files.getPosixFilePermissions(from));
    } catch (IOException | UnsupportedOperationException none) {
      // There is no earlier file, or its file system has no such permissions.
    }
  }

  /** Refuses a file that could not be written. A pipe is left alone, as opening it would wait. */
  public static void requireWritable(Path name) {
    if (!isStream(name) || Files.isDirectory(name) || !Files.isWritable(name)) {
      new OutputFile(name).close();
    }
  }

  /**
   * A name such as /dev/stderr counts even while it leads to a file, which must not be replaced.
   */
  static boolean isStream(Path name) {
    return Files.exists(name) && (Descriptors.isDescriptor(name) || !Files.isRegularFile(name));
  }

  public void write(CharSequence text) {
    try {
      writer.append(text);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Writes bytes at once, with no buffer. A file takes either bytes or text. */
  public void write(byte[] bytes) {
    try {
      stream.write(bytes);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /**
   * Finishes the file and puts it in its place.
   *
   * @throws InputException if the disk is full, or if the place is blocked, as by a program that
   *     has the earlier file open on Windows. A finished file is then kept under another name.
   */
  public void commit() {
    try {
      writer.close();
    } catch (IOException e) {
      throw failure(e);
    }
    if (temporary != null) {
      try {
        if (Files.isRegularFile(target)) {
          copyPermissions(target, temporary);
        }
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        throw keepAside(temporary, e);
      }
    }
  }

  private InputException keepAside(Path finished, IOException cause) {
    Path other = unusedSibling(target);
    try {
      Files.move(finished, other);
    } catch (IOException e) {
      return failure(cause);
    }
    String reason = Files.isDirectory(target) ? "this is a folder" : InputFile.reason(cause);
    return InputException.in(
        name, "cannot write it: " + reason + "; the new file is kept as " + other);
  }

  /** Such as {@code run.1.csv} for {@code run.csv}, so that the same program opens it. */
  private static Path unusedSibling(Path file) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
    Path other = file;
    for (int number = 1; number == 1 || Files.exists(other, LinkOption.NOFOLLOW_LINKS); number++) {
      other = file.resolveSibling(name.substring(0, dot) + "." + number + name.substring(dot));
    }
    return other;
  }

  /** Discards the file unless it was committed. */
  @Override
  public void close() {
    try {
      try {
        writer.close();
      } finally {
        if (temporary != null) {
          Files.deleteIfExists(temporary);
        }
      }
    } catch (IOException e) {
      // Only a run that has already failed gets here, and its other files must be closed too.
    }
  }

  private InputException failure(IOException cause) {
    return InputException.in(name, "cannot write it: " + InputFile.reason(cause));
  }
}
