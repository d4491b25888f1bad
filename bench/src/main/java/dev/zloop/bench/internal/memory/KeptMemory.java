package dev.zloop.bench.internal.memory;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.image.NvmFile;
import dev.zloop.ecu.run.Stop;
import dev.zloop.peripherals.internal.flash.NvmCells;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps flash and EEPROM in a file from one run to the next. */
public final class KeptMemory implements Hooks {
  public static final List<Key> KEYS = List.of(EcuNode.NVM);

  private final transient EcuNode ecu;
  private final transient Path path;
  private final transient NvmFile contents;
  private final transient Optional<String> textAtStart;
  private final transient List<String> notes = new ArrayList<>();
  private transient boolean reprogrammed;
  private transient @Nullable OutputFile file;

  private KeptMemory(EcuNode ecu, Value name) {
    this.ecu = ecu;
    path = ecu.bench().files().updates(name);
    Chip chip = ecu.chip();
    contents = new NvmFile(chip.part(), chip.images(), chip.board());
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw InputException.in(path, name.option() + " needs an ordinary file");
    }
    textAtStart = read();
    textAtStart.ifPresent(text -> reprogrammed = !contents.restore(path.toString(), text));
  }

  public static Hooks create(EcuNode ecu) {
    Value name = ecu.config().value(EcuNode.NVM).orElse(null);
    if (name == null) {
      return new Hooks() {};
    }
    if (ExternalIo.RECORDING_KEYS.stream()
        .anyMatch(key -> ecu.bench().config().origin(key).isPresent())) {
      throw InputException.in(
          name.origin(),
          "a recording cannot go with it, because each run changes what the next starts from; give the file as the firmware instead");
    }
    return new KeptMemory(ecu, name);
  }

  /** Empty if the file is absent or has nothing in it. */
  private Optional<String> read() {
    return Files.exists(path)
        ? Optional.of(InputFile.text(path, NvmFile.LIMIT_MEBIBYTES)).filter(text -> !text.isEmpty())
        : Optional.empty();
  }

  @Override
  public void open() {
    file = new OutputFile(path);
    if (textAtStart.isPresent()) {
      ecu.report(
          Diagnostic.note(
              "flash and EEPROM come from "
                  + path
                  + (reprogrammed
                      ? "; the firmware has changed since, and replaces the flash sectors and EEPROM bytes that it uses"
                      : "")));
      List<NvmCells.Damage> damage = contents.damage();
      if (!damage.isEmpty()) {
        ecu.report(
            Diagnostic.note(
                path
                    + " has ECC errors in "
                    + Counts.of(damage.size(), "word")
                    + ", from "
                    + Hex.address(damage.get(0).address())));
      }
    }
  }

  @Override
  public void finish(Stop stop) {
    if (file == null) {
      return;
    }
    if (!read().equals(textAtStart)) {
      Path other = unusedSibling();
      file.close();
      file = new OutputFile(other);
      notes.add(
          path + " changed during the run and is left alone; flash and EEPROM are in " + other);
    }
    contents
        .losePower()
        .ifPresent(
            command ->
                notes.add(
                    "the run ended during "
                        + command
                        + ", as when power fails; in "
                        + path
                        + " its target is unreadable until it is erased"));
    file.write(contents.write());
    ecu.bench().files().commit(file);
    close();
    file = null;
  }

  private Path unusedSibling() {
    Path other = path;
    for (int number = 1; number == 1 || Files.exists(other); number++) {
      other = path.resolveSibling(path.getFileName() + "." + number);
    }
    return other;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public void close() {
    if (file != null) {
      file.close();
    }
  }
}
