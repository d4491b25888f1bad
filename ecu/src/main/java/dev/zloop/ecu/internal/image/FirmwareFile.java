package dev.zloop.ecu.internal.image;

import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.part.Part;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One firmware file, read before the part is known, since it may show which that is. */
public final class FirmwareFile {
  private static final int LIMIT_MEBIBYTES = 32;

  private final Path path;
  private final byte[] bytes;
  private final Consumer<Path> reads;

  /** Null for assembly, which has to wait for the part. */
  private final @Nullable Image image;

  private FirmwareFile(Path typed, Consumer<Path> reads) {
    this.reads = reads;
    path = pathOf(typed);
    reads.accept(path);
    bytes = InputFile.bytes(path, LIMIT_MEBIBYTES);
    if (!path.equals(typed)) {
      image = Firmware.raw(name(), bytes, loadAddress(typed).orElseThrow());
    } else {
      image =
          Firmware.isAssembly(name()) ? null : Firmware.parse(name(), bytes, null, Map.of(), reads);
    }
  }

  /** Reads {@code FILE} or {@code FILE@ADDRESS}, and tells {@code reads} of all that it opens. */
  public static FirmwareFile read(Path typed, Consumer<Path> reads) {
    return new FirmwareFile(typed, reads);
  }

  /** The file itself, without the address of a raw binary. */
  public static Path pathOf(Path typed) {
    String text = typed.toString();
    return loadAddress(typed).isEmpty() || Files.exists(typed)
        ? typed
        : Path.of(text.substring(0, text.lastIndexOf('@')));
  }

  private static OptionalLong loadAddress(Path typed) {
    String text = typed.toString();
    int at = text.lastIndexOf('@');
    return at <= 0 ? OptionalLong.empty() : Quantities.integer(text.substring(at + 1));
  }

  String name() {
    return path.toString();
  }

  /** Empty for assembly. */
  public Optional<Image> imageWithoutPart() {
    return Optional.ofNullable(image);
  }

  /** An ELF file's bytes as text, in which the names of its source files can be found. */
  String elfText() {
    return ElfReader.recognises(bytes) ? new String(bytes, StandardCharsets.ISO_8859_1) : "";
  }

  /** {@code defines} are symbols for assembly source. */
  public Image image(Part part, Map<String, Long> defines) {
    return image == null ? Firmware.parse(name(), bytes, part, defines, reads) : image;
  }
}
