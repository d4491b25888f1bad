package dev.zloop.bridge.internal.fmi;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.InputFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** An FMU's ZIP file. Opening it checks every entry, before anything is written. */
final class Archive implements AutoCloseable {
  static final String DESCRIPTION = "modelDescription.xml";

  private static final int MAX_ENTRIES = 50_000;
  private static final int MAX_DEPTH = 64;
  private static final int MEBIBYTE = 1 << 20;
  private static final long MAX_BYTES = 2048L * MEBIBYTE;
  private static final int MAX_DESCRIPTION_BYTES = 16 * MEBIBYTE;
  private static final int MAX_DIRECTORY_BYTES = 16 * MEBIBYTE;
  private static final int TYPE_BITS = 0xF000;
  private static final int REGULAR_FILE = 0x8000;
  private static final int OWNER_MAY_EXECUTE = 0x40;

  private final Path file;
  private final ZipFile zip;
  private final Map<String, ZipArchiveEntry> files = new LinkedHashMap<>();

  /** An FMU is always given the path of its resources, so that folder has to exist. */
  private final List<String> folders = new ArrayList<>(List.of("resources"));

  Archive(Path file) {
    this.file = file;
    if (!Files.isRegularFile(file)) {
      throw error(
          Files.exists(file) ? "an FMU is a ZIP file, and this is not a file" : "no such file");
    }
    try {
      requireSmall(ZipDirectory.of(file));
      zip = ZipFile.builder().setPath(file).get();
    } catch (IOException e) {
      throw error("cannot be read as a ZIP archive, which an FMU is: " + InputFile.reason(e));
    }
    try {
      list();
    } catch (InputException e) {
      close();
      throw e;
    }
  }

  private void requireSmall(ZipDirectory directory) {
    requireFewEntries(directory.entries());
    if (directory.bytes() > MAX_DIRECTORY_BYTES) {
      throw error("its list of entries is larger than " + MAX_DIRECTORY_BYTES / MEBIBYTE + " MiB");
    }
  }

  private void requireFewEntries(long count) {
    if (count > MAX_ENTRIES) {
      throw error("it has more than " + MAX_ENTRIES + " entries");
    }
  }

  private void list() {
    List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
    requireFewEntries(entries.size());
    long room = MAX_BYTES;
    for (ZipArchiveEntry entry : entries) {
      String name = entry.getName().replace('\\', '/').replaceFirst("^\\./", "");
      List<String> parts = List.of(name.replaceFirst("/$", "").split("/", -1));
      if (name.startsWith("/") || parts.get(0).endsWith(":") || parts.contains("..")) {
        throw error(name, "leads out of the archive");
      }
      if (parts.size() > MAX_DEPTH) {
        throw error(name, "is nested more than " + MAX_DEPTH + " deep");
      }
      if (name.isEmpty() || name.endsWith("/")) {
        folders.add(name);
        continue;
      }
      int type = entry.getUnixMode() & TYPE_BITS;
      if (type != 0 && type != REGULAR_FILE) {
        throw error(name, "is a link or a special file; pack the file itself");
      }
      if (entry.getSize() < 0 || entry.getSize() > room) {
        throw error("it unpacks to more than " + MAX_BYTES / MEBIBYTE + " MiB");
      }
      room -= entry.getSize();
      if (files.put(name, entry) != null) {
        throw error(name, "is there twice");
      }
    }
  }

  Set<String> names() {
    return files.keySet();
  }

  byte[] description() {
    ZipArchiveEntry entry = files.get(DESCRIPTION);
    if (entry == null) {
      throw error("there is no " + DESCRIPTION + " at the top of the archive");
    }
    if (entry.getSize() > MAX_DESCRIPTION_BYTES) {
      throw error(DESCRIPTION, "is larger than " + MAX_DESCRIPTION_BYTES / MEBIBYTE + " MiB");
    }
    var bytes = new ByteArrayOutputStream();
    try {
      copy(entry, bytes);
    } catch (IOException e) {
      throw error(DESCRIPTION, "cannot be unpacked: " + InputFile.reason(e));
    }
    return bytes.toByteArray();
  }

  void unpack(Path folder) {
    folders.forEach(name -> unpack(folder, name, null));
    files.forEach((name, entry) -> unpack(folder, name, entry));
  }

  /** With no entry, this makes a folder. */
  private void unpack(Path folder, String name, @Nullable ZipArchiveEntry entry) {
    try {
      Path target = folder.resolve(name).normalize();
      if (!target.startsWith(folder)) {
        throw error(name, "leads out of the archive");
      }
      if (entry == null) {
        Files.createDirectories(target);
        return;
      }
      Files.createDirectories(target.getParent());
      try (OutputStream out = Files.newOutputStream(target, StandardOpenOption.CREATE_NEW)) {
        copy(entry, out);
      }
      // Some FMUs start a program that they carry.
      if ((entry.getUnixMode() & OWNER_MAY_EXECUTE) != 0) {
        target.toFile().setExecutable(true);
      }
    } catch (IOException e) {
      throw error(name, "cannot be unpacked: " + InputFile.reason(e));
    } catch (InvalidPathException e) {
      throw error(
          name,
          "cannot be a file name here; one beyond ASCII needs a UTF-8 locale, such as LC_ALL=C.UTF-8");
    }
  }

  /** Stops at the declared size, since that is what the limits were checked against. */
  private void copy(ZipArchiveEntry entry, OutputStream out) throws IOException {
    var checksum = new CRC32();
    byte[] buffer = new byte[8192];
    long left = entry.getSize();
    try (InputStream in = zip.getInputStream(entry)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        left -= count;
        if (left < 0) {
          throw error(entry.getName(), "is larger than the archive says");
        }
        checksum.update(buffer, 0, count);
        out.write(buffer, 0, count);
      }
    }
    if (left != 0 || checksum.getValue() != entry.getCrc()) {
      throw error(entry.getName(), "is damaged: its checksum or size is wrong");
    }
  }

  private InputException error(String entry, String cause) {
    return error("the entry \"" + entry + "\" " + cause);
  }

  InputException error(String cause) {
    return InputException.in(file, cause);
  }

  @Override
  public void close() {
    ZipFile.closeQuietly(zip);
  }
}
