package dev.zloop.bench.internal.tools;

import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Target;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bench.internal.output.OutputPaths;
import dev.zloop.bus.InputException;
import dev.zloop.ecu.internal.image.Image;
import dev.zloop.ecu.internal.image.IntelHex;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.image.SRecords;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Turns assembly source, or any other firmware files, into one S-record or Intel HEX image. */
public final class Assembly {
  private static final List<String> S_RECORDS = List.of(".sx", ".s19", ".s28", ".srec", ".mot");
  private static final List<String> INTEL_HEX = List.of(".hex", ".ihex");

  private Assembly() {}

  /**
   * Writes to {@code output} in the format that its name implies, or S-records to standard output.
   */
  public static void write(Target target, @Nullable Path output, Terminal terminal) {
    String name = output == null ? ".sx" : output.toString().toLowerCase(Locale.ROOT);
    boolean hex = INTEL_HEX.stream().anyMatch(name::endsWith);
    if (!hex && S_RECORDS.stream().noneMatch(name::endsWith)) {
      throw new InputException(
          output + ": name the output .sx, .s19 or .srec for S-records, or .hex for Intel HEX");
    }
    List<Path> inputs = new ArrayList<>();
    Target.Loaded firmware = target.read(terminal, inputs::add);
    var image =
        new Image(
            name, new LoadedImages(firmware.part()).with(firmware.images()).runs(), List.of());
    String text = hex ? IntelHex.write(image) : SRecords.write(image);
    if (output == null) {
      terminal.print(text);
      return;
    }
    new OutputPaths(inputs).claim("--output", output);
    try (var file = new OutputFile(output)) {
      file.write(text);
      file.commit();
    }
  }
}
