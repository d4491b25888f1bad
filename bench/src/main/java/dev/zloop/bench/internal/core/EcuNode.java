package dev.zloop.bench.internal.core;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Target;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.network.Networks;
import dev.zloop.bench.internal.wiring.Models;
import dev.zloop.bench.internal.wiring.MotorWires;
import dev.zloop.bench.internal.wiring.Wires;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.cpu.internal.core.Engine;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.image.FirmwareFile;
import dev.zloop.ecu.internal.image.Image;
import dev.zloop.ecu.internal.image.NvmFile;
import dev.zloop.ecu.internal.image.ResetVector;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One ECU on a bench: the chip, its models and its part of the configuration. */
public final class EcuNode {
  public static final Key PART =
      Key.of("part", Schema.TEXT, "MC9S12ZVC64, zvc64, or a part file. See zloop parts.")
          .flag("NAME", "--part");
  public static final Key DEFINE =
      Key.of("define", new Schema.Named(Schema.QUANTITY), "Define a symbol for assembly source.")
          .flag("NAME=VALUE", "--define", "-D");
  public static final Key SOURCES =
      Key.of(
              "sources",
              new Schema.ListOf(Schema.TEXT),
              "A folder with the firmware's source files, if they are not beside it.")
          .flag("FOLDER", "--sources");
  public static final Key CRYSTAL =
      Key.of("crystal", Schema.QUANTITY, "Fit a crystal, such as 4MHz.")
          .flag("FREQUENCY", "--crystal");
  public static final Key SPECIAL_MODE =
      Key.of("special-mode", Schema.SWITCH, "Run as with a debugger attached.")
          .flag("", "--special-mode");
  private static final Key ENGINE =
      Key.of("engine", Schema.TEXT, "translator (the default) or interpreter. Only speed differs.")
          .flag("NAME", "--engine");
  public static final Key START =
      Key.of("start", Schema.QUANTITY, "Start here instead of through the reset vector.")
          .flag("SYMBOL|0xADDR", "--start");
  public static final Key RESET_VECTOR =
      Key.of(
              "reset-vector",
              Schema.TEXT,
              "The firmware file whose reset vector wins, if several have one.")
          .flag("FILE", "--reset-vector");

  /** Here because the file says which part it was saved from. */
  public static final Key NVM =
      Key.of("nvm", Schema.TEXT, "Keep flash and EEPROM between runs in this S-record file.")
          .flag("FILE", "--nvm");

  /** The keys that say what the ECU is made of. */
  public static final List<Key> KEYS =
      List.of(
          PART,
          Config.FIRMWARE,
          SOURCES,
          DEFINE,
          CRYSTAL,
          SPECIAL_MODE,
          ENGINE,
          START,
          RESET_VECTOR,
          Models.KEY,
          Wires.KEY);

  private static final int MAX_IMAGES = 64;

  private final transient RunningBench bench;
  private final transient String name;
  private final transient Config config;
  private final transient Models models;
  private final transient Wires wires;
  private final transient Chip.Options options;
  private final Chip chip;
  private final Networks networks;

  EcuNode(RunningBench bench, String name, Config config) {
    this.name = name;
    this.bench = bench;
    this.config = config;
    long crystal = config.value(CRYSTAL).map(value -> value.as(Quantities::frequency)).orElse(0L);
    Engine engine =
        config.value(ENGINE).map(value -> value.as(Engine::named)).orElse(Engine.TRANSLATOR);
    wires = new Wires(config);
    Part given = config.value(PART).map(this::findPart).orElse(null);
    // Firmware is read first, so that a mistake in it starts no process.
    List<FirmwareFile> firmware = readFirmware();
    models =
        new Models(
            config,
            choosePart(given, firmware),
            wires,
            bench.inbox().isReplay(),
            bench.environment().plants().getOrDefault(name, List.of()));
    models.peers().inputs().forEach(bench.files()::reads);
    bench.closeLast(models.peers()::close);
    if (models.peers().hasBoard()) {
      bench.externalIo().hasHardware();
    }
    List<Image> images = images(firmware, models.part());
    models.peers().start(bench.inbox(), prefix(), text -> bench.terminal().log(label(text)));
    options = new Chip.Options(crystal, config.isOn(SPECIAL_MODE));
    chip = models.build(options, this::report);
    chip.cpu().setEngine(engine);
    chip.load(images);
    for (Value folder : config.values(SOURCES)) {
      Path path = folder.path();
      folder.as(typed -> chip.sources().addFolder(path));
    }
    config.value(START).ifPresent(start -> chip.startAt(start.as(this::codeAddresses).get(0)));
    chip.requireResetVector("--start with its entry point");
    networks =
        new Networks(config, chip, bench.files()::reads, text -> report(Diagnostic.note(text)));
    wires.connect(chip);
    MotorWires.connect(config, chip, models.added());
    warnOfMissingClocks();
  }

  /** A module with no clock takes every access and then does nothing, which is hard to see. */
  private void warnOfMissingClocks() {
    for (Slot slot : chip.board().slots()) {
      Wire<?> clock = slot.inputs().get("clock");
      if (clock != null && clock.type().equals(PortType.CLOCK) && clock.source().isEmpty()) {
        String wire = "\"CPMU.bus -> " + clock.name() + "\"";
        report(Diagnostic.warning(slot.name() + " has no clock; add a wire such as " + wire));
      }
    }
  }

  /** All that one ECU with these features may say. */
  public static List<Key> keys(List<Feature<EcuNode>> features) {
    return Stream.concat(KEYS.stream(), features.stream().flatMap(each -> each.keys().stream()))
        .toList();
  }

  /** A file from a run on the default part needs that again, whatever the firmware shows. */
  private Part choosePart(@Nullable Part given, List<FirmwareFile> firmware) {
    boolean wasDefault = given == null && earlierPart().filter(Parts.DEFAULT::equals).isPresent();
    return Target.choosePart(given, wasDefault ? List.of() : firmware, this::report);
  }

  private Optional<String> earlierPart() {
    return config
        .value(NVM)
        .map(Value::path)
        .filter(Files::isRegularFile)
        .flatMap(
            path -> NvmFile.partOf(path.toString(), InputFile.text(path, NvmFile.LIMIT_MEBIBYTES)))
        .or(() -> bench.inbox().journal().recorded(prefix() + "part"));
  }

  private Part findPart(Value part) {
    if (Parts.namesFile(part.text())) {
      return Parts.read(bench.files().reads(part.inputPath()));
    }
    return part.benchFile() == null ? Parts.find(part.text()) : part.as(Parts::find);
  }

  private List<Image> images(List<FirmwareFile> firmware, Part part) {
    Map<String, Long> symbols = new LinkedHashMap<>();
    for (Value definition : config.values(DEFINE)) {
      Map.Entry<String, Long> symbol = definition.as(Target::definition);
      symbols.put(symbol.getKey(), symbol.getValue());
    }
    List<Image> images = firmware.stream().map(file -> file.image(part, symbols)).toList();
    return config
        .value(RESET_VECTOR)
        .map(winner -> winner.as(name -> ResetVector.from(name, images)))
        .orElse(images);
  }

  private List<FirmwareFile> readFirmware() {
    List<Value> files = config.values(Config.FIRMWARE);
    if (files.isEmpty()) {
      throw InputException.in(
          config.benchFile().map(Path::toString).orElse("zloop"),
          "no firmware is given; add a line such as \"firmware: [app.elf]\"");
    }
    if (files.size() > MAX_IMAGES) {
      throw InputException.in(
          files.get(MAX_IMAGES).origin(),
          "more than the limit of " + MAX_IMAGES + " firmware files");
    }
    List<FirmwareFile> firmware = new ArrayList<>();
    for (Value file : files) {
      boolean isRaw = !FirmwareFile.pathOf(file.path()).equals(file.path());
      firmware.add(FirmwareFile.read(isRaw ? file.path() : file.inputPath(), bench.files()::reads));
    }
    return firmware;
  }

  public RunningBench bench() {
    return bench;
  }

  /** Its name under {@code ecus}; empty for a lone ECU. */
  public String name() {
    return name;
  }

  /** Reports a diagnostic as this ECU's. */
  public void report(Diagnostic diagnostic) {
    bench.report(diagnostic.withEcu(name));
  }

  /** A message, headed by the ECU's name if it has one. */
  public String label(String message) {
    return name.isEmpty() ? message : name + ": " + message;
  }

  /** The keys of this ECU. */
  public Config config() {
    return config;
  }

  /** What makes the name of one of this ECU's parts unique on the bench. */
  public String prefix() {
    return name.isEmpty() ? "" : name + ".";
  }

  public Chip.Options options() {
    return options;
  }

  public Chip chip() {
    return chip;
  }

  public Models models() {
    return models;
  }

  public Networks networks() {
    return networks;
  }

  public Wires wires() {
    return wires;
  }

  /** The addresses of a place at which the CPU can execute. A source line can have several. */
  public List<Integer> codeAddresses(String place) {
    List<Integer> addresses = chip.place(place).addresses();
    addresses.forEach(chip::requireCode);
    return addresses;
  }
}
